"""Figures of chosen curves, and replays of single frames."""

import os
import re
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from . import _definitions, _native
from ._convert import Bits, Llrs, as_json
from ._results import AnyPath
from ._tables import Table, parse_table


@dataclass(frozen=True, eq=False)
class Figure:
    """A figure in its three forms. A notebook shows it."""

    svg: str = field(repr=False)
    png: bytes = field(repr=False)
    tex: str = field(repr=False)
    table_tex: str = field(repr=False, default="")
    """A table with a row for each simulated curve."""

    def _repr_png_(self) -> bytes:
        return self.png


Label = str | Mapping[str, str]


def plot(
    *sources: AnyPath | Sequence[AnyPath],
    out: AnyPath | None = None,
    curves: Sequence[str] = (),
    y: str | Sequence[str] | None = None,
    x: str | None = None,
    x_range: Sequence[float] | None = None,
    y_range: Sequence[float] | None = None,
    legend: str | None = None,
    size: str | None = None,
    experiment: str | None = None,
    at: Mapping[str, float] | None = None,
    columns: Sequence[str] = (),
    x_label: Label | None = None,
    y_label: Label | Sequence[Label] | None = None,
) -> Figure:
    """Draws the curves of any results and tables into one figure, as `pppc plot` does.

    It draws error rates, or with `y` as `alpha` or `threshold_db` the factors or the thresholds.
    `curves` chooses some by name, a source may be `"SOURCE:NAME=LABEL"`, and `out` keeps the files.
    The other arguments are the keys of a manifest's `figure` and `table`.
    """
    paths = _flat_paths(sources)
    names = [curves] if isinstance(curves, str) else list(curves)

    arguments = {
        "y": y,
        "x": x,
        "x_range": x_range,
        "y_range": y_range,
        "legend": legend,
        "size": size,
        "x_label": x_label,
        "y_label": y_label,
    }
    figure: dict[str, Any] = {key: value for key, value in arguments.items() if value is not None}
    # A figure takes `at` only if it plots the dB that reach such an error rate.
    if "_db" in str(y).lower() and "threshold" not in str(y).lower():
        figure["at"] = at
    table = {"columns": columns, "at": at}

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(out or scratch)
        _native.plot(paths, names, [as_json(figure), as_json(table)], experiment, folder)
        return Figure(
            svg=(folder / "figure.svg").read_bytes().decode(),
            png=(folder / "figure.png").read_bytes(),
            tex=(folder / "figure.tex").read_bytes().decode(),
            table_tex=(folder / "table.tex").read_text("utf-8"),
        )


def _flat_paths(sources: Sequence[AnyPath | Sequence[AnyPath]]) -> list[Path]:
    paths = []
    for source in sources:
        if isinstance(source, str | os.PathLike):
            paths.append(Path(source))
        else:
            paths.extend(map(Path, source))
    return paths


@dataclass(frozen=True, eq=False)
class Replay:
    """One frame, decoded again. It prints as `pppc replay` does; a notebook shows its picture."""

    frame: int
    ending: str
    """`correct`, `stall`, `wrong-codeword` or `maximum-likelihood-error`."""
    markdown: str = field(repr=False)
    llrs: Llrs = field(repr=False)
    sent: Bits = field(repr=False)
    steps: Table = field(repr=False)
    """The wrong bits after each half iteration."""
    figure_png: bytes = field(repr=False)

    def __str__(self) -> str:
        return self.markdown

    def _repr_png_(self) -> bytes:
        return self.figure_png


def replay(
    result: AnyPath,
    curve: str,
    ebn0_db: float,
    frame: int | None = None,
    *,
    out: AnyPath | None = None,
) -> Replay:
    """Decodes a frame again, by default the first that failed. `out` keeps the files."""
    with tempfile.TemporaryDirectory() as scratch, _definitions.running():
        folder = Path(out or scratch)
        index, ending, markdown = _native.replay(Path(result), curve, ebn0_db, frame, folder)
        return Replay(
            frame=index,
            ending=_hyphenated(ending),
            markdown=markdown,
            llrs=np.loadtxt(folder / "llrs.txt", np.float32, ndmin=2),
            sent=np.loadtxt(folder / "sent.txt", np.uint8, ndmin=2),
            steps=parse_table((folder / "half-iterations.csv").read_text(encoding="utf-8")),
            figure_png=(folder / "wrong-bits.png").read_bytes(),
        )


def _hyphenated(name: str) -> str:
    """Turns `WrongCodeword` into `wrong-codeword`."""
    return re.sub("(?<=.)([A-Z])", r"-\1", name).lower()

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
from ._results import AnyPath, Table, _table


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

    `curves` chooses some by name, a source may be `"SOURCE:NAME=LABEL"`, and `out` keeps the files.
    The other arguments are the keys of a manifest's `figure` and `table`.
    """
    groups = [[each] if isinstance(each, str | os.PathLike) else each for each in sources]
    paths = [Path(source) for group in groups for source in group]
    keys = {"y": y, "x": x, "x_range": x_range, "y_range": y_range, "legend": legend, "size": size}
    labels = {"x_label": x_label, "y_label": y_label}
    given: dict[str, Any] = {
        key: value for key, value in (keys | labels).items() if value is not None
    }
    if "_db" in str(y).lower():
        given["at"] = at
    options = [as_json(given), as_json({"columns": columns, "at": at})]
    with tempfile.TemporaryDirectory() as scratch:
        folder, names = Path(out or scratch), [curves] if isinstance(curves, str) else list(curves)
        _native.plot(paths, names, options, experiment, folder)
        svg, png, tex = ((folder / f"figure.{end}").read_bytes() for end in ("svg", "png", "tex"))
        return Figure(svg.decode(), png, tex.decode(), (folder / "table.tex").read_text("utf-8"))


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
        index, ending, text = _native.replay(Path(result), curve, ebn0_db, frame, folder)
        return Replay(
            index,
            re.sub("(?<=.)([A-Z])", r"-\1", ending).lower(),
            text,
            np.loadtxt(folder / "llrs.txt", np.float32, ndmin=2),
            np.loadtxt(folder / "sent.txt", np.uint8, ndmin=2),
            _table((folder / "half-iterations.csv").read_text(encoding="utf-8")),
            (folder / "wrong-bits.png").read_bytes(),
        )

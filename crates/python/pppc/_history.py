"""The versions of an experiment. `src/results.rs` is the other side."""

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import _native
from ._convert import as_json
from ._results import AnyPath, Result
from ._tables import Table, parse_table


@dataclass(frozen=True, eq=False)
class History:
    """All versions of an experiment. It prints as the tables of `pppc history`."""

    markdown: str = field(repr=False)
    table: Table = field(repr=False)
    """The columns of `history.csv`, which has a row for each version and curve."""
    figure_png: bytes = field(repr=False)

    def __str__(self) -> str:
        return self.markdown

    def _repr_markdown_(self) -> str:
        return self.markdown


def history(
    experiment: AnyPath,
    *,
    at: Mapping[str, float] | None = None,
    curves: Sequence[str] = (),
    out: AnyPath | None = None,
    results: AnyPath = "results",
) -> History:
    """Tells what each version has changed and gained, as `pppc history` does.

    `experiment` is a name under `results`, the folder that holds the versions, or the `Result` of
    one of them. `at` is a target such as `{"cer": 1e-2}`, and `out` keeps the files.
    """
    name = experiment.path.parent if isinstance(experiment, Result) else Path(experiment)
    names = [curves] if isinstance(curves, str) else list(curves)

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(out or scratch)
        markdown = _native.history([name, Path(results) / name], as_json({"at": at}), names, folder)
        return History(
            markdown=markdown,
            table=parse_table((folder / "history.csv").read_text(encoding="utf-8")),
            figure_png=(folder / "figure.png").read_bytes(),
        )

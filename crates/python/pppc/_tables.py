"""The CSV tables of a result, as columns of numpy arrays."""

import csv
import io
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

Table = dict[str, NDArray[Any]]

# The apostrophe that keeps a spreadsheet from running a user's text as a formula.
_FORMULA_GUARD = re.compile(r"^'(?=\s*[-=+@])")
# The columns that do not hold floats.
_TEXT = {"bound", "caveat", "changed", "curve", "kernel", "note", "target", "version"}
_FLAGS = {"complete", "few_failures", "held", "is_bound", "polishing"}
_INTEGERS = {
    "attempt",
    "bit_errors",
    "frame_errors",
    "frames",
    "half_iteration",
    "half_iterations",
    "ml_errors",
    "ml_ties",
    "polished",
    "undetected_errors",
    "wrong_bits",
    "wrong_columns",
    "wrong_rows",
}


def parse_table(text: str) -> Table:
    """A CSV table as columns. An empty cell is NaN, and an empty text has no columns."""
    lines = list(csv.reader(io.StringIO(text)))
    if not lines:
        return {}
    header, *rows = lines
    return {name: _column(name, [row[index] for row in rows]) for index, name in enumerate(header)}


def _column(name: str, cells: list[str]) -> NDArray[Any]:
    if name in _TEXT:
        return np.array([_FORMULA_GUARD.sub("", cell) for cell in cells], np.str_)
    if name in _FLAGS:
        return np.array([cell == "true" for cell in cells], np.bool_)
    # Integers with an empty cell among them become floats, which have NaN.
    if name in _INTEGERS and all(cells):
        return np.array([int(cell) for cell in cells], np.int64)
    return np.array([float(cell or "nan") for cell in cells], np.float64)

"""From what users pass to what the native module takes."""

import json
import math
import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Bits = NDArray[np.uint8]
Llrs = NDArray[np.float32]


@dataclass(frozen=True)
class Messages:
    """Extrinsic messages of which some are only signs. A decoder's `decode` may return these."""

    values: ArrayLike
    """LLRs; where they are only signs, ±1 for the decision or 0 for none."""
    sign_only: ArrayLike = True
    """Which values are only signs: an array like `values`, or one truth value for all."""


def warn_of_bits(llrs: NDArray[Any]) -> None:
    flat = llrs.reshape(-1)
    # True LLRs give themselves away in their first values.
    if all(((part == 0) | (part == 1)).all() for part in (flat[:8], flat)) and flat.any():
        cause = (
            "the input holds only 0 and 1, like bits, but is read as LLRs; `Decoder.correct` "
            "takes bits, and `1 - 2.0 * bits` makes LLRs of them"
        )
        warnings.warn(cause, stacklevel=3)


def _shaped(values: ArrayLike, what: str, shape: tuple[int, ...], kinds: str) -> NDArray[Any]:
    """One array of this shape, or a batch of them."""
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{what} must have rows of equal length: {error}") from None
    if array.dtype.kind not in kinds:
        raise ValueError(f"{what} must be real numbers, not {array.dtype}")
    if array.ndim > len(shape) + 1 or array.shape[-len(shape) :] != shape:
        sizes = ", ".join(map(str, shape))
        hint = "; are they transposed?" if array.T.shape[-len(shape) :] == shape else ""
        raise ValueError(f"{what} must have shape {shape} or (n, {sizes}), not {array.shape}{hint}")
    return array


def as_llrs(
    values: ArrayLike, shape: tuple[int, ...], what: str = "the LLRs", *, keeps_double: bool = False
) -> Llrs:
    array = _shaped(values, what, shape, "fiu")
    if array.dtype.kind == "u" and array.size:
        cause = (
            f"{what} are unsigned ({array.dtype}), so none can be negative: `1 - 2 * bits` wraps "
            "around for unsigned bits; write `1 - 2.0 * bits`"
        )
        warnings.warn(cause, stacklevel=3)
    if array.dtype != np.float32 and not (keeps_double and array.dtype == np.float64):
        # A value beyond single precision becomes infinite, which is as good.
        with np.errstate(over="ignore"):
            array = array.astype(np.float32, order="C")
    return array if array.flags.c_contiguous and array.flags.aligned else array.copy(order="C")


def as_bits(values: ArrayLike, shape: tuple[int, ...], what: str) -> Bits:
    array = _shaped(values, what, shape, "bfiu")
    if array.dtype.kind == "b":
        return np.ascontiguousarray(array).view(np.uint8)
    wrong = array[(array != 0) & (array != 1)]
    if wrong.size:
        raise ValueError(
            f"{what} must be bits, 0 or 1, but one is {str(wrong[0]).replace('nan', 'NaN')}"
        )
    return np.ascontiguousarray(array, np.uint8)


def _as_lines(value: Any) -> Any:
    """A matrix of whole numbers as lines of text, which are read far faster than lists."""
    if isinstance(value, np.ndarray) and value.ndim == 2 and value.dtype.kind in "iu":
        return [" ".join(map(str, row)) for row in value.tolist()]
    return value


def _with_sparse_checks(keys: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """The keys of an LDPC code, with an array of bits as the far shorter lists of its ones."""
    matrix = keys.get("parity_check")
    if keys.get("type") != "ldpc" or len(getattr(matrix, "shape", ())) != 2 or matrix is None:
        return keys
    matrix = matrix.T if keys.get("transpose") else matrix
    matrix = matrix.tocsr() if hasattr(matrix, "tocsr") else np.asarray(matrix)
    rows, columns = matrix.nonzero()
    if (np.asarray(matrix[rows, columns]) != 1).any():
        raise ValueError("the entries of `parity_check` must be 0 or 1")
    lines = np.split(columns, np.flatnonzero(np.diff(rows)) + 1)
    others = {key: item for key, item in keys.items() if key not in ("parity_check", "transpose")}
    checks = [" ".join(map(str, sorted(line.tolist()))) for line in lines]
    return {"length": matrix.shape[1], **others, "checks": checks}


def _plain(value: Any) -> Any:
    # A Series of pandas has `to_dict` too, but stands for its values.
    if hasattr(value, "toarray"):
        value = value.toarray()  # A sparse matrix of scipy.
    elif hasattr(value, "__array__") and not hasattr(value, "columns"):
        value = np.asarray(value)
    elif hasattr(value, "to_dict"):
        return _plain(value.to_dict())
    if isinstance(value, Mapping):
        return {
            str(key): _plain(_as_lines(item) if key == "words" else item)
            for key, item in _with_sparse_checks(value).items()
        }
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    # As text, these are refused with their key.
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def as_json(value: Any) -> str:
    """A manifest or a part of one, which may hold arrays, paths and codes."""

    def refuse(part: Any) -> None:
        raise TypeError(f"a {type(part).__name__} is no key, value, code or path that pppc takes")

    return json.dumps(_plain(value), ensure_ascii=False, default=refuse)

"""Component codes, their products, and other structures. `src/codes.rs` is the other side."""

import functools
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._convert import Bits, as_bits, as_json

Keys = Mapping[str, Any] | str | os.PathLike[str]


class Code:
    """A binary linear code, from the keys of a code file or from its path.

    >>> code = Code({"type": "reed-muller", "length": 8, "order": 1})
    >>> code
    <pppc.Code (8, 4)>
    >>> code.encode([[1, 0, 0, 0], [1, 1, 1, 1]]).tolist()
    [[1, 0, 0, 1, 0, 1, 1, 0], [1, 1, 1, 1, 1, 1, 1, 1]]
    """

    length: int
    """N, the bits of a codeword."""
    dimension: int
    """K, the bits of a message."""
    information_set: NDArray[np.intp]
    """The positions at which a systematic codeword shows its message. They are not the information
    bits of the polar form, which are those that are neither `frozen` nor `dynamic`."""

    def __init__(self, description: "Code | Keys | _native.Code") -> None:
        self._native: _native.Code
        if isinstance(description, _native.Code):
            self._native = description
        elif isinstance(description, Code):
            self._native = description._native
        elif isinstance(description, Mapping):
            self._native = _native.Code(as_json(description), path=None)
        elif isinstance(description, str | os.PathLike):
            self._native = _native.Code(json="", path=Path(description))
        else:
            given = type(description).__name__
            raise TypeError(f"a code is a pppc.Code, its keys or the path of its file, not {given}")

        self.information_set = np.array(self._native.information_set(), np.intp)
        self.length = self._native.length()
        self.dimension = len(self.information_set)

    @property
    def generator_matrix(self) -> Bits:
        """The K × N matrix that `encode` multiplies by."""
        return self._native.generator_matrix().reshape(-1, self.length)

    @property
    def parity_check_matrix(self) -> Bits:
        """An (N − K) × N matrix of full rank."""
        return self._native.parity_check_matrix().reshape(-1, self.length)

    @property
    def frozen(self) -> list[int] | None:
        """The bits of u that are zero in the code's polar form.

        Every code of length 2^n has that form, and a shortened code has its parent's. For any other
        code, this and the next three are None.

        >>> code = Code({"type": "ebch", "length": 16, "dimension": 7})
        >>> len(code.frozen) + len(code.dynamic)
        9
        """
        return self._native.frozen()

    @property
    def dynamic(self) -> dict[int, list[int]] | None:
        """For each dynamic frozen bit of u, the earlier bits that it is the sum of."""
        return self._native.dynamic()

    @property
    def polar_order(self) -> list[int] | None:
        """The order of the positions in the polar form, so that `word[polar_order]` is u·K^⊗n."""
        return self._native.polar_order()

    @property
    def precoding_matrix(self) -> Bits | None:
        """The matrix P that maps the information bits of the polar form to u."""
        entries, order = self._native.precoding_matrix(), self.polar_order
        if entries is None or order is None:
            return None
        return entries.reshape(-1, len(order))

    @property
    def shortened(self) -> list[int]:
        """For a shortened code, the positions of its parent that are zero and are not sent."""
        return self._native.shortened()

    @property
    def min_distance(self) -> int:
        """The minimum distance, which is only a lower bound unless `min_distance_exact`."""
        lower, _ = self._distance_bounds
        return lower

    @property
    def min_distance_exact(self) -> bool:
        """Whether a codeword of weight `min_distance` is known to exist."""
        lower, upper = self._distance_bounds
        return lower == upper

    @functools.cached_property
    def _distance_bounds(self) -> tuple[int, int]:
        return self._native.distance_bounds()

    def encode(self, messages: ArrayLike) -> Bits:
        """The codeword of a message, or of each row of messages."""
        bits = as_bits(messages, (self.dimension,), "the messages")
        words = self._native.encode(bits.reshape(-1, self.dimension))
        return words.reshape(*bits.shape[:-1], self.length)

    def message_of(self, words: ArrayLike) -> Bits:
        """The message of a codeword, or of each row of codewords, which undoes `encode`."""
        bits = as_bits(words, (self.length,), "the words")
        messages = self._native.message_of(bits.reshape(-1, self.length))
        return messages.reshape(*bits.shape[:-1], self.dimension)

    def to_dict(self) -> dict[str, Any]:
        """The keys of a code file that needs no other file."""
        return dict(json.loads(self._native.to_json()))

    def to_yaml(self) -> str:
        """The text of a code file that needs no other file."""
        return self._native.to_yaml()

    def __reduce__(self) -> tuple[type["Code"], tuple[dict[str, Any]]]:
        return Code, (self.to_dict(),)

    def __repr__(self) -> str:
        return f"<pppc.Code ({self.length}, {self.dimension})>"


def as_code(code: Code | Keys) -> Code:
    return code if isinstance(code, Code) else Code(code)


class ProductCode:
    """The matrices whose rows are words of one code, and whose columns are words of another.

    Each is a `Code`, its keys or its path. `rows` may also be a pair: the keys `rows` and
    `columns`, or a file that holds them.

    >>> product = ProductCode(Code({"type": "reed-muller", "length": 4, "order": 1}))
    >>> product.encode(np.eye(3, dtype=int)).tolist()
    [[1, 0, 0, 1], [0, 1, 0, 1], [0, 0, 1, 1], [1, 1, 1, 1]]
    """

    def __init__(
        self, rows: "ProductCode | Code | Keys", columns: Code | Keys | None = None
    ) -> None:
        if isinstance(rows, ProductCode):
            rows = rows.to_dict()
        if columns is None and isinstance(rows, Mapping | str | os.PathLike):
            # The keys may give one code or a pair, and `Structure` reads both forms.
            keys = Structure("product", rows).keys["code"]
            rows = keys.get("rows", keys)
            columns = keys.get("columns")

        self.rows = as_code(rows)
        self.columns = self.rows if columns is None else as_code(columns)
        self.shape = (self.columns.length, self.rows.length)
        self.message_shape = (self.columns.dimension, self.rows.dimension)
        self.rate = float(np.prod(self.message_shape) / np.prod(self.shape))

    def encode(self, messages: ArrayLike) -> Bits:
        """The codeword of a message of `message_shape`, or of each in a batch."""
        bits = as_bits(messages, self.message_shape, "the messages")
        # Each pass encodes the last axis and transposes, so two passes restore the orientation.
        for code in (self.rows, self.columns):
            words = code.encode(bits.reshape(-1, code.dimension))
            bits = words.reshape(*bits.shape[:-1], code.length).swapaxes(-1, -2)
        return np.ascontiguousarray(bits)

    def to_dict(self) -> dict[str, Any]:
        """The `code` of a manifest."""
        return {"rows": self.rows.to_dict(), "columns": self.columns.to_dict()}


ZERO = -(2**31)
"""In the matrix of a stream's words, a bit that is always zero."""


class Structure:
    """A product, a stream, a graph or an LDPC code, from the keys of a manifest's `structure`.

    Its bits come in blocks. A frame is one block, or for a stream any number, from its start.

    >>> staircase = Structure("staircase", {"type": "ebch", "length": 32, "dimension": 26})
    >>> staircase.encode(np.ones((5, staircase.message_bits), int)).shape
    (5, 256)
    """

    message_bits: int
    """The message bits of a block."""
    block_bits: int
    """The code bits of a block."""
    is_stream: bool
    """Whether the rows of an array are the blocks of one frame, and not frames of their own."""
    keys: dict[str, Any]
    """Its `structure` and `code` in a manifest."""

    def __init__(
        self, keys: str | Mapping[str, Any], code: ProductCode | Code | Keys | None = None
    ) -> None:
        self._native = _native.Structure(as_json({"structure": keys, "code": code}))
        self.keys = {"structure": "product", **json.loads(self._native.to_json())}
        self.message_bits, self.block_bits, self.is_stream = self._native.shape()
        self.rate = self.message_bits / self.block_bits

    @property
    def words(self) -> NDArray[np.int32]:
        """A stream's wiring, as `{"type": "stream", "words": ...}` takes it.

        It has a row for each word of one block. An entry is a bit, counted from the start of that
        block, or `ZERO`. The last N − K entries of a row are its parity bits.
        """
        words = self._native.words()
        if words is None:
            raise ValueError("only a stream has a matrix of words")
        entries, length = words
        return entries.reshape(-1, length)

    def _convert(self, bits: Bits, size: int, undoes: bool) -> Bits:
        """Encodes each frame, or with `undoes` takes its message, into blocks of `size` bits."""
        if self.is_stream and not bits.size:
            raise ValueError("the stream is empty; it needs at least one block")
        frames = [bits.ravel()] if self.is_stream else list(bits.reshape(-1, bits.shape[-1]))
        converted = np.array([self._native.encode(frame, undoes) for frame in frames], np.uint8)
        return converted.reshape(*bits.shape[:-1], size)

    def encode(self, messages: ArrayLike) -> Bits:
        """The block of a message, or of each row of messages."""
        bits = as_bits(messages, (self.message_bits,), "the messages")
        return self._convert(bits, self.block_bits, undoes=False)

    def message_of(self, blocks: ArrayLike) -> Bits:
        """The message bits of a block, or of each row of blocks, which undoes `encode`."""
        bits = as_bits(blocks, (self.block_bits,), "the blocks")
        return self._convert(bits, self.message_bits, undoes=True)

    def __reduce__(self) -> tuple[type["Structure"], tuple[Any, ...]]:
        return Structure, (self.keys["structure"], self.keys.get("code"))

"""Decoders for the user's own LLRs. `src/decoders.rs` and `src/receiver.rs` are the other side."""

import functools
import json
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _definitions, _native
from ._codes import Code, Keys, ProductCode, Structure, as_code
from ._convert import Bits, Llrs, Messages, as_bits, as_json, as_llrs, warn_of_bits
from ._results import Result, factors_of

Scaling = float | str | Sequence[float] | NDArray[Any] | Mapping[str, Any] | Result


@dataclass(frozen=True)
class Conformance:
    """What `Decoder.check_conformance` found."""

    faults: list[str]
    """What is wrong with the decoder, in words. Empty if it conforms."""
    distance_from_map: float | None
    """The mean absolute difference from the exact extrinsic LLRs, if the code is small enough."""
    warnings: list[str] = field(default_factory=list)
    """What is allowed, but probably a mistake: that it returns a-posteriori LLRs or its input."""
    usual_distance_from_map: float | None = None
    """The same distance for SO-SCL with a list of 4, or SOGRAND if the code has no polar form."""


class Decoder:
    """A component decoder by its type and settings, as in a manifest.

    >>> repetition = Code({"type": "reed-muller", "length": 4, "order": 0})
    >>> Decoder(repetition, "map").decode([[1, 2, -4, 3]]).round(3).tolist()
    [[1.0, 0.0, 6.0, -1.0]]
    """

    def __init__(self, code: Code | Keys, type: str, **settings: Any) -> None:
        if not isinstance(type, str):
            raise TypeError("a decoder's type is its name; write Decoder(code, **keys) for a dict")
        self.code = as_code(code)
        self._keys = as_json({"type": type, **settings})
        self._is_rule = _definitions.is_rule(type)
        self._is_in_python = _definitions.is_defined(type)
        # Building the decoder now reports wrong settings at once. A rule is only ever checked.
        if not self._is_rule:
            _ = self._native

    @functools.cached_property
    def _native(self) -> _native.Decoder:
        return _native.Decoder(
            self.code._native, self._keys, takes_whole_batches=self._is_in_python
        )

    def __reduce__(self) -> tuple[Any, tuple[Code]]:
        return functools.partial(Decoder, **json.loads(self._keys)), (self.code,)

    def decode(
        self, llrs: ArrayLike, half_iteration: int = 0, *, beta: float | None = None
    ) -> Llrs:
        """The extrinsic LLRs of a word, or of each row of words.

        Chase-Pyndiah has only a sign for a bit without a competitor. It becomes ±`beta`; without
        `beta` it is ±1, with a warning.
        """
        array = as_llrs(llrs, (self.code.length,), keeps_double=True)
        warn_of_bits(array)
        words = array.reshape(-1, self.code.length)

        extrinsic = np.empty(words.shape, np.float32)
        magnitude = 1 if beta is None else beta
        has_signs = self._native.decode(words, half_iteration, magnitude, extrinsic, sign_only=None)
        if has_signs and beta is None:
            cause = (
                "some outputs are bare signs of ±1, not LLRs; `beta` gives them a magnitude. "
                "Inside a decoder of your own, return `Decoder.messages(llrs)` instead"
            )
            warnings.warn(cause, stacklevel=2)
        return extrinsic.reshape(array.shape)

    def messages(self, llrs: ArrayLike, half_iteration: int = 0) -> Messages:
        """Like `decode`, with a mark on each output that is only a sign."""
        array = as_llrs(llrs, (self.code.length,), keeps_double=True)
        warn_of_bits(array)
        words = array.reshape(-1, self.code.length)

        values = np.empty(words.shape, np.float32)
        marks = np.zeros(words.shape, np.bool_)
        self._native.decode(words, half_iteration, beta=1, extrinsic=values, sign_only=marks)
        return Messages(values.reshape(array.shape), marks.reshape(array.shape))

    def correct(self, bits: ArrayLike) -> tuple[Bits, NDArray[np.int64]]:
        """Decodes received bits. Returns the corrected bits, and for each word the number of
        errors, or −1 where decoding failed and left the word alone.

        >>> hamming = Decoder({"type": "ebch", "length": 8, "dimension": 4}, "bdd")
        >>> hamming.correct([[0, 0, 1, 0, 0, 0, 0, 0], [1, 1, 0, 0, 0, 0, 0, 0]])[1].tolist()
        [1, -1]
        """
        words = as_bits(bits, (self.code.length,), "the words").copy()
        errors = np.empty(words.shape[:-1], np.int64)
        self._native.correct(words.reshape(-1, self.code.length), errors.reshape(-1))
        return words, errors

    def decide(self, llrs: ArrayLike) -> Bits:
        """The decided bits of each word. `code.message_of` gives its message."""
        array = as_llrs(llrs, (self.code.length,), keeps_double=True)
        warn_of_bits(array)
        words = array.reshape(-1, self.code.length)

        bits = np.empty(words.shape, np.uint8)
        self._native.decide(words, bits)
        return bits.reshape(array.shape)

    def check_conformance(self) -> Conformance:
        """Tests symmetry, the LLR sign, repeatability, and finite outputs for extreme inputs.
        It warns of an output that is not extrinsic.

        It is the one method that also takes a decoding rule, which it tries on the code's product.
        """
        if self._is_rule:
            faults = _native.check_rule(self.code._native, self._keys)
            return Conformance(faults, distance_from_map=None)
        return Conformance(*self._native.check_conformance())


@dataclass(frozen=True)
class Decoded:
    """What an iterative decoder decided, with an entry for each frame of a batch."""

    bits: Bits
    """The decided matrix or blocks."""
    message: Bits
    """Its message bits."""
    half_iterations: NDArray[np.int64]
    """The half iterations that ran."""
    is_codeword: NDArray[np.bool_]
    """Whether the decision is a codeword, which need not be the one sent."""
    llrs: Llrs = field(default_factory=lambda: np.empty(0, np.float32))
    """The a-posteriori LLRs of the last soft half iteration, with the signs of `bits`."""
    counted: slice = field(default_factory=lambda: slice(None))
    """The blocks that are fully decoded, as in `message[counted]`. The last blocks of a stream are
    not, since the words that protect them have not arrived. Of any other structure, all are."""


class StructureDecoder:
    """The iterative decoder of a `Structure`. Its arguments are those of a curve in a manifest.

    `scaling` may also be a `Result` with one trained point, or what its `factors` returns. A
    decoding rule needs none.

    >>> ofec = Structure("ofec")
    >>> llrs = 4.0 - 8.0 * ofec.encode(np.ones((30, ofec.message_bits), int))
    >>> llrs[12, :20] *= -0.5
    >>> bool(StructureDecoder(ofec, "bdd", scaling="hard").decode(llrs).message.all())
    True
    """

    def __init__(
        self,
        structure: Structure,
        decoder: str | Mapping[str, Any],
        *,
        scaling: Scaling | None = None,
        half_iterations: int | None = None,
        fallback: Sequence[Mapping[str, Any]] | Mapping[str, Any] | None = None,
        polish: bool = False,
        hard_passes: int = 0,
        quantise: Mapping[str, Any] | None = None,
        skip_settled: float | None = None,
    ) -> None:
        if not isinstance(structure, Structure):
            raise TypeError(f"expected a pppc.Structure, not {type(structure).__name__}")
        self.structure = structure
        keys = {
            "decoder": decoder,
            "scaling": factors_of(scaling),
            "half_iterations": half_iterations,
            "fallback": fallback,
            "polish": polish,
            "hard_passes": hard_passes,
            "quantise": quantise,
            "skip_settled": skip_settled,
        }
        self.__setstate__((structure, as_json({**structure.keys, **keys})))

    def __getstate__(self) -> tuple[Structure, str]:
        return self.structure, self._keys

    def __setstate__(self, state: tuple[Structure, str]) -> None:
        self.structure, self._keys = state
        self._native = _native.Receiver(self._keys)

    def decode(self, llrs: ArrayLike) -> Decoded:
        """Decodes the channel LLRs of a block, or of each row of blocks.

        The last blocks of a stream are not fully decoded; `Decoded.counted` selects the others.
        """
        array = as_llrs(llrs, (self.structure.block_bits,))
        _refuse_nan(array)
        warn_of_bits(array)

        batch_shape: tuple[int, ...]
        if self.structure.is_stream:
            if not array.size:
                raise ValueError("the stream is empty; it needs at least one block")
            # All blocks together are one frame.
            frames = array.reshape(1, array.size)
            batch_shape = ()
        else:
            frames = array.reshape(-1, array.shape[-1])
            batch_shape = array.shape[:-1]

        decisions = self._native.decode(frames)
        (bits, message), posteriors, half_iterations, are_codewords, final_blocks = decisions
        counted = slice(0, final_blocks) if self.structure.is_stream else slice(None)
        return Decoded(
            bits=bits.reshape(array.shape),
            message=message.reshape(*array.shape[:-1], self.structure.message_bits),
            half_iterations=np.array(half_iterations, np.int64).reshape(batch_shape),
            is_codeword=np.array(are_codewords, np.bool_).reshape(batch_shape),
            llrs=posteriors.reshape(array.shape),
            counted=counted,
        )


def _refuse_nan(llrs: Llrs) -> None:
    if np.isnan(llrs).any():
        place = np.argwhere(np.isnan(llrs))[0].tolist()
        raise ValueError(f"the LLR at {place} is NaN")


class ProductDecoder:
    """The iterative decoder of a product code. Its arguments are those of `StructureDecoder`.

    >>> product = ProductCode(Code({"type": "ebch", "length": 16, "dimension": 11}))
    >>> llrs = np.full(product.shape, 3.0)
    >>> llrs[2, :3] = -2.0
    >>> decoder = ProductDecoder(product, {"type": "so-scl", "list_size": 4}, scaling=0.7)
    >>> decoded = decoder.decode(llrs)
    >>> int(decoded.bits.sum()), bool(decoded.is_codeword)
    (0, True)
    """

    def __init__(
        self,
        code: ProductCode | Code | Keys,
        decoder: str | Mapping[str, Any],
        *,
        scaling: Scaling | None = None,
        half_iterations: int = 20,
        fallback: Sequence[Mapping[str, Any]] | Mapping[str, Any] | None = None,
        polish: bool = False,
        hard_passes: int = 0,
        quantise: Mapping[str, Any] | None = None,
    ) -> None:
        if not 1 <= half_iterations <= 1000:
            raise ValueError(f"half_iterations is {half_iterations}, but must be from 1 to 1000")
        self.code = code if isinstance(code, ProductCode) else ProductCode(code)
        self._decoder = StructureDecoder(
            Structure("product", self.code),
            decoder,
            scaling=scaling,
            half_iterations=half_iterations,
            fallback=fallback,
            polish=polish,
            hard_passes=hard_passes,
            quantise=quantise,
        )

    def decode(self, llrs: ArrayLike) -> Decoded:
        """Decodes a matrix of channel LLRs, or each in a batch."""
        array = as_llrs(llrs, self.code.shape)
        _refuse_nan(array)

        batch_shape = array.shape[:-2]
        blocks = array.reshape(*batch_shape, self._decoder.structure.block_bits)
        flat = self._decoder.decode(blocks)
        return Decoded(
            bits=flat.bits.reshape(array.shape),
            message=flat.message.reshape(*batch_shape, *self.code.message_shape),
            half_iterations=flat.half_iterations,
            is_codeword=flat.is_codeword,
            llrs=flat.llrs.reshape(array.shape),
        )

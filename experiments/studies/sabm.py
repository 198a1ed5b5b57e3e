"""Soft-aided bit marking (Lei et al., arXiv:1902.01178) as a decoding rule."""

import numpy as np
from numpy.typing import NDArray

import pppc

Mask = NDArray[np.bool_]


@pppc.decoding_rule("sabm")
class Sabm:
    def __init__(self, code: pppc.Code, reliable: float = 5.0, spare: int = 4) -> None:
        """Bits with |LLR| above `reliable` are marked. `spare` is d − t of the code."""
        self.bdd, self.reliable, self.spare = pppc.Decoder(code, "bdd"), reliable, spare

    def attempt(self, bits: Mask, forbidden: Mask) -> tuple[Mask, NDArray[np.int64], Mask]:
        """The corrected words, their numbers of errors, and which corrections are accepted."""
        corrected, errors = self.bdd.correct(bits)
        flips = corrected.view(np.bool_) != bits
        return bits ^ flips, errors, (errors >= 0) & ~(flips & forbidden).any(axis=1)

    def update(self, words: pppc.Words) -> int:
        bits, forbidden = words.bits[..., 0] < 0, words.known
        is_aided = 2 * words.visit < words.visits  # The second half is plain iBDD.
        if is_aided:
            forbidden = forbidden | (np.abs(words.llrs) > self.reliable)
            if words.half_iteration > 0:
                forbidden |= words.crossing_is_codeword
        corrected, errors, is_accepted = self.attempt(bits, forbidden)
        again = np.flatnonzero(~is_accepted & is_aided)
        if len(again):
            # Flip the least reliable bits: one after a failure, and d − t − w after refusing w.
            counts = np.where(errors[again] < 0, 1, self.spare - errors[again])
            weakest = np.argsort(np.abs(words.llrs[again]), axis=1)[:, : self.spare]
            trial = bits[again]
            trial[np.arange(len(again))[:, None], weakest] ^= (
                np.arange(self.spare) < counts[:, None]
            )
            corrected[again], _, is_accepted[again] = self.attempt(trial, forbidden[again])
        words.bits[..., 0] = np.where(np.where(is_accepted[:, None], corrected, bits), -1, 1)
        return int(np.count_nonzero(errors)) + len(again)

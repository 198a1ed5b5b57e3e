"""A decoding rule to start from: bounded-distance decoding that never flips a reliable bit."""

import numpy as np

import pppc


@pppc.decoding_rule("cautious")
class Cautious:
    # pppc keeps this many values for each bit. The sign of the first is the bit's decision.
    bit_state = 1

    # The arguments after `code` are the keys of `decoder: {type: cautious, reliable: 5}`.
    def __init__(self, code: pppc.Code, reliable: float = 5.0) -> None:
        self.bdd, self.reliable = pppc.Decoder(code, "bdd"), reliable

    def update(self, words: pppc.Words) -> None:
        """Decodes a batch of words, each a row of the arrays, by changing their states."""
        received = words.bits[..., 0] < 0
        corrected, _ = self.bdd.correct(received)
        is_forbidden = words.known.copy()
        if 2 * words.visit < words.visits:
            is_forbidden |= np.abs(words.llrs) > self.reliable
        is_sound = ~((corrected != received) & is_forbidden).any(axis=1)
        words.bits[is_sound, :, 0] = 1 - 2.0 * corrected[is_sound]

"""Microseconds for a batch of 1000 words, to set beside `batch/` of `make bench`."""

import statistics
import timeit
from functools import partial
from pathlib import Path

import numpy as np

import pppc

CODES = Path(__file__).parents[2] / "experiments" / "codes"

for name in ["polar-64-51-6", "polar-256-171-12"]:
    code = pppc.Code(CODES / f"{name}.yaml")
    mean = 4 * code.dimension / code.length * 10**0.05
    llrs = np.random.default_rng(1).normal(mean, (2 * mean) ** 0.5, (1000, code.length))
    decoder = pppc.Decoder(code, "so-scl", list_size=8)
    for kind in ["float32", "float64"]:
        times = timeit.repeat(partial(decoder.decode, llrs.astype(kind)), number=20, repeat=31)
        print(f"batch/so-scl-{code.length}-l8, {kind}: {statistics.median(times) / 20 * 1e6:.0f}")


@pppc.decoding_rule("idle")
class Idle:
    bit_state = 2

    def __init__(self, code: pppc.Code) -> None:
        pass

    def update(self, words: pppc.Words) -> None:
        pass


idle = pppc.ProductDecoder({"type": "ebch", "length": 128, "t": 2}, "idle", half_iterations=1000)
noise = np.random.default_rng(1).normal(size=(128, 128))
visit_seconds = min(timeit.repeat(lambda: idle.decode(noise), number=1, repeat=10)) / 1000
print(f"a rule with two values a bit: {1e9 * visit_seconds / noise.size:.2f} ns a bit and visit")

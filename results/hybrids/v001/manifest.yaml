name: hybrids
kind: error-rate
title: "Decoding rules between hard and soft decisions, on the product of eBCH(256,239)"
seed: 1
code: {type: ebch, length: 256, dimension: 239}
training: {frames: 100, min_frames: 30, max_frames: 400}
curves:
  - name: ibdd
    label: iBDD
    decoder: {type: bdd}
    scaling: hard
    half_iterations: 20
    stop: {frame_errors: 30, max_frames: 100000}
    ebn0_db: [4.7, 4.75, 4.8, 4.85, 4.9, 4.95, 5.0, 5.05, 5.1, 5.15]
  - name: anchor
    label: "anchor decoding"
    decoder: {type: anchor, conflicts: 1}
    half_iterations: 20
    stop: {frame_errors: 30, max_frames: 100000}
    ebn0_db: [4.65, 4.7, 4.75, 4.79, 4.83, 4.87, 4.91, 4.95]
  - name: genie
    label: genie
    decoder: {type: bdd, genie: true}
    scaling: hard
    half_iterations: 20
    stop: {frame_errors: 30, max_frames: 100000}
    ebn0_db: [4.56, 4.6, 4.64, 4.68, 4.72, 4.76, 4.8, 4.84]
  - name: scaled
    label: "scaled reliability"
    decoder: {type: bdd}
    scaling: gmi
    half_iterations: 20
    hard_passes: 4
    stop: {frame_errors: 30, max_frames: 20000}
    ebn0_db: [4.55, 4.6, 4.65, 4.7, 4.75, 4.8, 4.85, 4.9]
  - name: sabm
    label: SABM
    decoder: {type: sabm, reliable: 5.0, spare: 4}
    half_iterations: 20
    stop: {frame_errors: 15, max_frames: 4000}
    ebn0_db: [4.4, 4.45, 4.5, 4.55, 4.6, 4.65, 4.7]
  - name: drsd
    label: "DRSD, 20 iterations"
    decoder: {type: drsd, erasure: 0.93, threshold: 9}
    half_iterations: 40
    stop: {frame_errors: 15, max_frames: 8000}
    ebn0_db: [4.05, 4.1, 4.15, 4.2, 4.25, 4.3]
  - name: soft
    label: "SO-SCL, L = 8"
    decoder: {type: so-scl, list_size: 8, automorphisms: best, implementation: fast}
    scaling: 0.8
    half_iterations: 20
    stop: {frame_errors: 15, max_frames: 2000}
    ebn0_db: [3.45, 3.5, 3.55, 3.6, 3.65]
figure:
  y: [ber]
  y_range: [1e-7, 0.02]
  legend: below
python:
  - {name: sabm.py, source: "\"\"\"Soft-aided bit marking (Lei et al., arXiv:1902.01178) as a decoding rule.\"\"\"\n\nimport numpy as np\nfrom numpy.typing import NDArray\n\nimport pppc\n\nMask = NDArray[np.bool_]\n\n\n@pppc.decoding_rule(\"sabm\")\nclass Sabm:\n    def __init__(self, code: pppc.Code, reliable: float = 5.0, spare: int = 4) -> None:\n        \"\"\"Bits with |LLR| above `reliable` are marked. `spare` is d − t of the code.\"\"\"\n        self.bdd, self.reliable, self.spare = pppc.Decoder(code, \"bdd\"), reliable, spare\n\n    def attempt(self, bits: Mask, forbidden: Mask) -> tuple[Mask, NDArray[np.int64], Mask]:\n        \"\"\"The corrected words, their numbers of errors, and which corrections are accepted.\"\"\"\n        corrected, errors = self.bdd.correct(bits)\n        flips = corrected.view(np.bool_) != bits\n        return bits ^ flips, errors, (errors >= 0) & ~(flips & forbidden).any(axis=1)\n\n    def update(self, words: pppc.Words) -> int:\n        bits, forbidden = words.bits[..., 0] < 0, words.known\n        is_aided = 2 * words.visit < words.visits  # The second half is plain iBDD.\n        if is_aided:\n            forbidden = forbidden | (np.abs(words.llrs) > self.reliable)\n            if words.half_iteration > 0:\n                forbidden |= words.crossing_is_codeword\n        corrected, errors, is_accepted = self.attempt(bits, forbidden)\n        again = np.flatnonzero(~is_accepted & is_aided)\n        if len(again):\n            # Flip the least reliable bits: one after a failure, and d − t − w after refusing w.\n            counts = np.where(errors[again] < 0, 1, self.spare - errors[again])\n            weakest = np.argsort(np.abs(words.llrs[again]), axis=1)[:, : self.spare]\n            trial = bits[again]\n            trial[np.arange(len(again))[:, None], weakest] ^= (\n                np.arange(self.spare) < counts[:, None]\n            )\n            corrected[again], _, is_accepted[again] = self.attempt(trial, forbidden[again])\n        words.bits[..., 0] = np.where(np.where(is_accepted[:, None], corrected, bits), -1, 1)\n        return int(np.count_nonzero(errors)) + len(again)\n"}

"""Decoding rules in Python, streams from numpy, LDPC codes and tuning."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import pppc

ROOT = Path(__file__).parents[3]
BCH = {"type": "ebch", "length": 32, "t": 2}
HAMMING = {"type": "ebch", "length": 16, "t": 1}
STRUCTURES = [
    ("product", {"rows": BCH, "columns": HAMMING}),
    ("gldpc", BCH),
    ({"type": "staircase", "window": 4}, BCH),
    ({"type": "staircase", "window": 4, "block_rows": 18}, BCH),
    ({"type": "zipper", "tile": 4, "window": 3}, BCH),
    ({"type": "staircase", "ruler": [0, 1, 3], "window": 6}, {**BCH, "t": 1, "shorten": 2}),
]


@pppc.decoding_rule("my-ibdd")
class Plain:
    def __init__(self, code):
        self.bdd = pppc.Decoder(code, "bdd")

    def update(self, words):
        bits, errors = self.bdd.correct(words.bits[..., 0] < 0)
        is_sound = ~(bits.astype(bool) & words.known).any(axis=1)
        words.bits[is_sound, :, 0] = 1 - 2.0 * bits[is_sound]


@pppc.decoding_rule("my-messages")
class Scaled:
    bit_state, edge_state = 2, 1  # The decision, and the channel LLR plus all messages.

    def __init__(self, code, factor: float = 0.7):
        self.map, self.factor = pppc.Decoder(code, "map"), factor

    def start(self, llrs):
        return np.stack([llrs, llrs], axis=1)

    def update(self, words):
        inputs = np.where(words.known, 1000, words.bits[..., 1] - words.edges[..., 0])
        extrinsic = self.map.decode(inputs)
        words.edges[..., 0] = self.factor * extrinsic
        words.bits[..., 0], words.bits[..., 1] = inputs + extrinsic, inputs + words.edges[..., 0]


def received(structure, sigma):
    random = np.random.default_rng(1)
    bits = structure.encode(random.integers(0, 2, (30, structure.message_bits)))
    return bits, 2 / sigma**2 * (1 - 2.0 * bits + random.normal(0, sigma, bits.shape))


@pytest.mark.parametrize(("keys", "code"), STRUCTURES)
def test_rules_that_write_out_the_built_in_loops_decide_as_those_do(keys, code):
    structure = pppc.Structure(keys, code)
    for rule, decoder, scaling, sigma in [
        ("my-ibdd", "bdd", "hard", 0.68),
        ("my-messages", "map", 0.7, 0.8),
    ]:
        sent, llrs = received(structure, sigma)
        ours = pppc.StructureDecoder(structure, rule).decode(llrs)
        theirs = pppc.StructureDecoder(structure, decoder, scaling=scaling).decode(llrs)
        assert (theirs.bits != (llrs < 0)).any()
        # Sums of floats in another order may break a near-tie the other way.
        assert (ours.bits != theirs.bits).mean() <= (0 if scaling == "hard" else 2e-3)


def test_a_word_sees_the_state_of_the_word_that_crosses_it():
    seen = []

    @pppc.decoding_rule("spy")
    class Spy:
        word_state = 1

        def __init__(self, code):
            pass

        def update(self, words):
            words.state[:, 0] = 1 + np.arange(len(words.state))
            seen.append((words.crossing, words.crossing_is_codeword, words.llrs, words.visits))

    llrs = 1 + np.arange(16 * 32.0).reshape(16, 32)
    llrs[3, 5] *= -1
    code = pppc.ProductCode(pppc.Code(BCH), pppc.Code(HAMMING))
    pppc.ProductDecoder(code, "spy", half_iterations=3).decode(llrs)
    rows, columns, _ = seen
    assert not rows[0].any() and (columns[0][..., 0] == 1 + np.arange(16)).all()
    assert (rows[1] == (np.arange(32) != 5)).all() and (columns[1] == (np.arange(16) != 3)).all()
    assert (rows[2] == llrs).all() and (columns[2] == llrs.T).all()
    assert (rows[3], columns[3]) == (2, 1)
    structure = pppc.Structure(*STRUCTURES[-1])
    with pytest.raises(ValueError, match="exactly two words"):
        pppc.StructureDecoder(structure, "spy").decode(np.full((2, structure.block_bits), 3.0))


@pytest.mark.parametrize(
    ("fault", "says"),
    [
        (lambda words: words.bits.fill(np.nan), "`faulty`.*NaN"),
        (lambda words: setattr(words, "bits", words.bits[..., 0]), "`faulty`.*shape"),
        (lambda words: words.llrs.fill(0), "read-only"),
        (lambda words: -1, "`faulty`.*no count"),
    ],
)
def test_a_faulty_rule_is_named_and_the_counts_so_far_are_kept(manifest, fault, says):
    @pppc.decoding_rule("faulty")
    class Faulty:
        def __init__(self, code):
            pass

        def update(self, words):
            return fault(words)

    keys = manifest("map")
    keys["curves"].append({"name": "b", "decoder": "faulty", "ebn0_db": 3})
    with pytest.raises((ValueError, RuntimeError), match=says):
        pppc.run(keys, out="o", progress=False)
    assert pppc.load("o").points["frames"].tolist() == [300, 300]
    assert pppc.Decoder(HAMMING, "faulty").check_conformance().faults


def test_memory_of_its_own_gets_a_warning(manifest):
    @pppc.decoding_rule("forgetful")
    class Remembering(Plain):
        def start(self, llrs):
            self.mean = np.abs(llrs).mean()
            return llrs[:, None]

        def update(self, words):
            if words.half_iteration % 2 == 0:
                words.bits[...] *= np.minimum(self.mean, 2)

    with pytest.warns(UserWarning, match="`forgetful` keeps memory"):
        pppc.run(manifest("forgetful"), progress=False)
    assert "memory" in pppc.Decoder(BCH, "forgetful").check_conformance().faults[0]
    for rule in ["my-ibdd", "my-messages", "drsd"]:
        assert pppc.Decoder(BCH, rule).check_conformance().faults == []


def test_the_staircases_matrix_gives_the_staircases_counts(manifest):
    words = pppc.Structure("staircase", BCH).words
    assert (pppc.Structure({"type": "staircase", "block_rows": 18}, BCH).words == pppc.ZERO).any()
    np.save("words.npy", words)
    structures = [
        "staircase",
        *({"type": "stream", "words": each} for each in [words, "words.npy"]),
    ]
    curves = [
        {"name": f"c{index}", "structure": keys, "decoder": "sc"}
        for index, keys in enumerate(structures)
    ]
    keys = manifest("sc", code=BCH, curves=curves, ebn0_db=3, stop={"frames": 2})
    errors = pppc.run({**keys, "half_iterations": None}, progress=False).points["bit_errors"]
    assert errors[0] > 0 and (errors == errors[0]).all()


def test_an_ldpc_code_decodes_its_punctured_message_bits():
    structure = pppc.Structure({"type": "ldpc", "standard": "5g", "length": 200, "dimension": 100})
    sent, llrs = received(structure, 0.55)
    decoded = pppc.StructureDecoder(structure, "bp").decode(llrs)
    assert (structure.encode(decoded.message) == sent).all() and decoded.is_codeword.all()
    checks = pppc.Code(HAMMING).parity_check_matrix
    own = pppc.Structure({"type": "ldpc", "parity_check": checks})
    assert not (own.encode(np.eye(11, dtype=int)) @ checks.T % 2).any()


def test_a_rule_is_tuned_by_the_name_of_its_setting(manifest):
    keys = manifest({"type": "my-messages", "factor": 0.1}, code=HAMMING)
    tuned = pppc.tune(keys, "a", 2.0, vary="factor", max_frames=20000, out="t.yaml", progress=False)
    assert tuned.is_better and "factor: 0.1\n" not in Path("t.yaml").read_text()
    with pytest.warns(UserWarning, match="t.previous-1.yaml"):
        pppc.tune(keys, "a", 2.5, vary="factor", max_frames=100, out="t.yaml", progress=False)
    assert Path("t.previous-1.yaml").read_text() == tuned.manifest


def test_the_scaffold_of_a_rule_runs(command):
    command("new-decoder", "mine", "--rule")
    command("run", "mine/manifest.yaml", "--out", "o")
    points = pppc.load("o").points
    cautious, plain, genie = (points["bit_errors"] / points["frames"]).reshape(3, -1).sum(axis=1)
    assert genie < cautious < plain


def test_the_committed_study_of_rules_verifies(command):
    shutil.copytree(ROOT / "results/hybrids", "hybrids")
    assert "is the same" in command("verify", "hybrids", "--sample")

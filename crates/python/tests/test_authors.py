"""What the author of a decoder is given, and is warned of."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import pppc

CASES = Path(__file__).parents[2] / "cli/tests/cases"
HAMMING = {"type": "ebch", "length": 16, "dimension": 11}

CODES = [
    {"type": "ebch", "length": 64, "dimension": 51},
    {"type": "ebch", "length": 32, "dimension": 21, "shorten": 5},
    {"type": "pac", "length": 8, "frozen": [0, 1, 2, 4], "polynomial": [1, 1]},
]


@pytest.mark.parametrize("keys", CODES)
def test_the_polar_structure_is_that_of_code_info(keys, command):
    Path("code.yaml").write_text(json.dumps(keys))
    info = json.loads(command("code", "info", "code.yaml", "--json"))
    code = pppc.Code(keys)

    assert code.frozen == info["frozen"]
    assert code.dynamic == {int(bit): terms for bit, terms in info["dynamic"].items()}
    assert code.polar_order == info.get("polar_order", list(range(code.length)))
    assert code.shortened == info.get("shortened", [])
    assert code.min_distance == info["min_distance"]
    assert code.min_distance_exact == info["min_distance_exact"]


@pytest.mark.parametrize("keys", [CODES[0], CODES[2]])
def test_the_precoding_matrix_and_the_order_give_the_code(keys):
    code = pppc.Code(keys)
    transform = np.ones((1, 1), int)
    while len(transform) < code.length:
        transform = np.kron(transform, [[1, 0], [1, 1]])

    precoding = code.precoding_matrix
    assert precoding.shape == (code.dimension, code.length)
    assert not precoding[:, code.frozen].any()
    words = np.empty_like(precoding)
    words[:, code.polar_order] = precoding @ transform % 2
    assert not (words @ code.parity_check_matrix.T % 2).any()


def test_a_code_of_another_length_has_no_polar_structure():
    code = pppc.Code({"type": "bch", "length": 15, "dimension": 7})
    assert code.frozen is code.dynamic is code.polar_order is code.precoding_matrix is None
    assert code.min_distance == 5


def test_the_manual_lists_all_that_a_code_has():
    manual = (Path(__file__).parents[3] / "docs/python.md").read_text(encoding="utf-8")
    public = [name for name in dir(pppc.Code(HAMMING)) if not name.startswith("_")]
    assert [name for name in public if f"`{name}`" not in manual] == []


@pppc.component_decoder("with-input")
class WithInput:
    def __init__(self, code, share: float = 1.0):
        self.inner, self.share = pppc.Decoder(code, "map"), share

    def decode(self, llrs, half_iteration):
        return self.inner.decode(llrs) + self.share * llrs.clip(-50, 50)


def test_conformance_warns_of_a_posteriori_llrs_and_tells_the_usual_distance():
    report = pppc.Decoder(HAMMING, "with-input").check_conformance()
    assert report.faults == []
    assert "subtract the input" in report.warnings[0]
    assert report.distance_from_map > 2 * report.usual_distance_from_map
    assert pppc.Decoder(HAMMING, "with-input", share=0).check_conformance().warnings == []


def test_a_run_and_its_report_warn_of_a_posteriori_llrs(manifest):
    with pytest.warns(UserWarning, match="slope 1.0"):
        result = pppc.run(manifest("with-input"), progress=False)
    assert "subtract the input" in (result.path / "report.md").read_text(encoding="utf-8")


def test_the_threshold_of_a_symmetric_decoder_is_that_of_its_built_in_twin():
    curves = [
        {"name": "own", "decoder": {"type": "with-input", "share": 0}},
        {"name": "built-in", "decoder": "map"},
    ]
    keys = {"name": "t", "kind": "threshold", "code": HAMMING, "samples": 300, "curves": curves}
    thresholds = pppc.run({**keys, "search_db": [-1, 2]}, threads=1, progress=False).thresholds
    assert thresholds["threshold_db"][0] == thresholds["threshold_db"][1]
    assert thresholds["caveat"].tolist() == ["", ""]


def test_the_threshold_of_an_asymmetric_decoder_is_marked_wherever_it_appears(command):
    shutil.copytree(CASES / "threshold-asymmetric-decoder", ".", dirs_exist_ok=True)
    Path("m.yaml").write_text(Path("m.yaml").read_text().replace("samples: 1000", "samples: 128"))
    printed = command("run", "m.yaml", "--threads", "1")
    assert "curves[0].decoder: `scan` is not symmetric" in printed
    [last_progress] = [line for line in printed.splitlines() if "with a margin" in line]
    assert "not valid" in last_progress

    command("plot", "m", "--x", "samples", "--out", "p")
    command("history", "m", "--out", "h")
    comparison = command("compare", "m", "m")
    assert "not valid" in comparison
    assert "| only listed" in comparison

    own = ["thresholds.csv", "report.md", "table.tex", "figure.svg", "figure.tex"]
    others = ["p/figure.svg", "p/table.tex", "h/history.csv", "h/figure.svg"]
    for file in [f"results/m/v001/{name}" for name in own] + others:
        assert "not valid" in Path(file).read_text(encoding="utf-8"), file


@pppc.component_decoder("fails-on-large-batches")
class FailsOnLargeBatches:
    def __init__(self, code, by_ctrl_c: bool):
        self.inner, self.by_ctrl_c = pppc.Decoder(code, "map"), by_ctrl_c

    def decode(self, llrs, half_iteration):
        # Only the test of symmetry has so many words.
        if len(llrs) > 64:
            raise KeyboardInterrupt if self.by_ctrl_c else MemoryError
        return self.inner.decode(llrs)


def threshold_of_failing_decoder(by_ctrl_c):
    decoder = {"type": "fails-on-large-batches", "by_ctrl_c": by_ctrl_c}
    keys = {"name": "t", "kind": "threshold", "code": HAMMING, "samples": 64, "search_db": [-2, 3]}
    return pppc.run({**keys, "curves": [{"name": "a", "decoder": decoder}]}, progress=False)


def test_a_decoder_that_cannot_be_tested_gets_a_marked_threshold():
    with pytest.warns(UserWarning, match="not shown to be symmetric"):
        result = threshold_of_failing_decoder(by_ctrl_c=False)
    assert result.thresholds["caveat"][0].startswith("not valid")


@pytest.mark.filterwarnings("ignore:.*not shown to be symmetric")
def test_ctrl_c_during_the_test_of_symmetry_stops_the_run():
    with pytest.raises(KeyboardInterrupt):
        threshold_of_failing_decoder(by_ctrl_c=True)
    assert pppc.load("results/t").status == "interrupted"

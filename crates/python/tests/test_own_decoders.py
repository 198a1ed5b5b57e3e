"""Decoders written in Python."""

import itertools
import subprocess
import sys
import traceback
from typing import Literal

import numpy as np
import pytest

import pppc


@pppc.component_decoder("brute-force")
class BruteForce:
    def __init__(self, code, weight: float = 1.0, rule: Literal["sum", "max"] = "sum"):
        self.words = code.encode(list(itertools.product([0, 1], repeat=code.dimension)))
        self.weight, self.total = weight, np.logaddexp.reduce if rule == "sum" else np.max

    def decode(self, llrs, half_iteration):
        llrs = llrs.clip(-500, 500).astype(float)
        scores = -(llrs @ self.words.T)[:, :, None]
        zero, one = (self.total(np.where(self.words == b, scores, -np.inf), 1) for b in (0, 1))
        return self.weight * (zero - one - llrs)


def test_brute_force_in_numpy_matches_map():
    code = pppc.Code({"type": "ebch", "length": 16, "dimension": 7})
    llrs, mine = np.random.default_rng(1).normal(1, 3, (50, 16)), pppc.Decoder(code, "brute-force")
    assert np.allclose(mine.decode(llrs), pppc.Decoder(code, "map").decode(llrs), atol=1e-4)
    report = mine.check_conformance()
    assert report.faults == [] and report.distance_from_map < 1e-4
    assert pppc.Decoder(code, "brute-force", weight=-1).check_conformance().faults


def test_it_trains_evolves_sweeps_and_shards_like_any_other(manifest):
    def keys(name):
        threshold = {"decoder": name, "search_db": [-1, 5], "half_iterations": 5}
        curves = [{"name": "a", "decoder": name, "ebn0_db": 1, "threshold": threshold}]
        return manifest(name, scaling="gmi", samples=500, curves=curves)

    exact = pppc.run(keys("map"), out="map")
    shards = [pppc.run(keys("brute-force"), out=f"s{i}", shard=(i, 2)) for i in (1, 2)]
    mine = pppc.merge(shards, "merged")
    assert mine.points["frame_errors"] == exact.points["frame_errors"]
    assert np.allclose(mine.scaling["alpha"], exact.scaling["alpha"], atol=1e-3)
    assert np.allclose(mine.thresholds["threshold_db"], exact.thresholds["threshold_db"], atol=0.05)

    curve = {
        "name": "w{weight}",
        "decoder": "brute-force",
        "sweep": {"weight": [0, 1]},
        "ebn0_db": 2,
    }
    swept = pppc.run(manifest(None, curves=[curve])).points
    assert swept["curve"].tolist() == ["w0", "w1"] and swept["cer"][0] > 2 * swept["cer"][1]


def test_keyword_arguments_are_checked_keys(manifest):
    for key, value, cause in [
        ("wieght", 1, "did you mean `weight`"),
        ("weight", "heavy", "decoder.weight: expected a number"),
        ("rule", "mean", "one of sum, max"),
    ]:
        with pytest.raises(ValueError, match=cause):
            pppc.run(manifest({"type": "brute-force", key: value}))


CELL = """
import pppc
calls = []
def scale(half_iteration):
    return 1 if half_iteration < 2 else LATE
@pppc.component_decoder("cell")
class Cell:
    def __init__(self, code):
        self.map = pppc.Decoder(code, "map")
    def decode(self, llrs, half_iteration):
        calls.append(len(llrs))
        return scale(half_iteration) * self.map.decode(llrs)
"""


def test_an_edit_in_a_notebook_never_reuses_counts(manifest):
    def version():
        return pppc.run(manifest("cell")).path.name

    notebook = {"__name__": "__main__", "LATE": 1}
    exec(CELL, notebook)
    assert [version(), version()] == ["v001", "v001"] and 8 in notebook["calls"]
    exec(CELL, notebook)
    assert version() == "v001"
    # None of these edits shows in the first half iteration.
    notebook["LATE"] = 0.5
    assert version() == "v002"
    exec("def scale(half_iteration): return 1 if half_iteration < 3 else LATE", notebook)
    assert version() == "v003"
    exec(CELL.replace("return scale(half_iteration)", "return scale(2 * half_iteration)"), notebook)
    assert version() == "v004"


def test_an_exception_arrives_with_its_traceback_and_loses_no_counts(manifest):
    calls = itertools.count()

    @pppc.component_decoder("fragile")
    class Fragile(BruteForce):
        def decode(self, llrs, half_iteration):
            if next(calls) == 1000:
                raise ZeroDivisionError("mine")
            return super().decode(llrs, half_iteration)

    with pytest.raises(ZeroDivisionError, match="mine") as caught:
        pppc.run(manifest("fragile"), out="o", threads=4)
    assert "in decode" in "".join(traceback.format_tb(caught.tb))
    assert pppc.load("o").points["frames"][0] == 300
    resumed, whole = pppc.run(manifest("fragile"), out="o"), pppc.run(manifest("map"))
    assert (resumed.points["bit_errors"] == whole.points["bit_errors"]).all()
    assert not (resumed.path / "previous").exists()


@pytest.mark.parametrize(("output", "cause"), [(None, "shape"), (np.full((4, 8), np.nan), "NaN")])
def test_a_wrong_output_raises_value_error(manifest, output, cause):
    @pppc.component_decoder("wrong")
    class Wrong(BruteForce):
        def decode(self, llrs, half_iteration):
            return output

    with pytest.raises(ValueError, match=cause):
        pppc.run(manifest("wrong"))


INTERRUPTED = """
import os, signal, time, pppc
signal.signal(signal.SIGINT, signal.default_int_handler)
@pppc.component_decoder("slow")
class Slow:
    def __init__(self, code):
        self.has_slept = False
    def decode(self, llrs, half_iteration):
        if half_iteration == 2 and not self.has_slept:
            self.has_slept = True
            os.kill(os.getpid(), signal.SIGINT)
            time.sleep(3)
            print("returned")
        return 0 * llrs
try:
    pppc.run(MANIFEST, threads=1)
except KeyboardInterrupt:
    print("stopped")
"""


def test_python_exits_only_once_a_stopped_run_has_left_the_decoder(manifest):
    script = INTERRUPTED.replace("MANIFEST", repr(manifest("slow")))
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert sorted(done.stdout.split()) == ["returned", "stopped"]

"""What researchers' own habits bring out."""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pppc

HAMMING = {"type": "ebch", "length": 16, "dimension": 11}


def python(source):
    Path("run.py").write_text(source)
    done = subprocess.run(
        [sys.executable, "-B", "run.py"], capture_output=True, text=True, timeout=3600
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split(), done.stderr


STALE = """
import helper, pppc
@pppc.component_decoder("mine")
class Mine:
    def __init__(self, code):
        self.inner, self.tools = pppc.Decoder(code, "map"), helper
    def decode(self, llrs, half_iteration):
        late = self.tools.LATE * float(open("factor.txt").read())
        return self.inner.decode(llrs) * (late if half_iteration else 1)
curves = [dict(name=name, decoder=name, scaling=0.8, ebn0_db=[1.5]) for name in ("mine", "map")]
code = {"type": "ebch", "length": 16, "dimension": 11}
manifest = dict(name="m", kind="error-rate", code=code, stop={"frames": 300}, curves=curves)
result = pppc.run(manifest, WHERE)
print(*result.points["frame_errors"], result.path.name)
"""


@pytest.mark.parametrize("where", ["out='out'", "results='results'"])
def test_an_edit_that_no_hash_sees_never_reuses_counts(where):
    script = STALE.replace("WHERE", where)
    Path("helper.py").write_text("LATE = 1.0")
    Path("factor.txt").write_text("1")
    first, _ = python(script)
    assert first[:2] == ["27", "27"] and python(script) == (first, "")

    Path("factor.txt").write_text("0")
    counts, said = python(script)
    assert counts[:2] == ["300", "27"] and "stale" in said and "map at" not in said
    assert python(script) == (counts, "")
    # Extending goes through the same check.
    Path("factor.txt").write_text("1")
    longer = script.replace("300", "400")
    counts, _ = python(longer)
    assert counts[0] == counts[1]

    Path("helper.py").write_text("LATE = 0.0")
    counts, said = python(longer)
    assert counts[0] == "400" and "stale" not in said
    if "results" in where:
        assert "source of its own decoder" in str(pppc.compare("results/m/v003", "results/m"))


def test_what_cannot_be_hashed_is_named(manifest):
    stream = (value for value in [1])

    @pppc.component_decoder("opaque")
    class Opaque:
        def __init__(self, code):
            self.stream = stream

        def decode(self, llrs, half_iteration):
            return 0 * llrs

    with pytest.warns(UserWarning, match="cannot hash .a generator"):
        pppc.run(manifest("opaque"))


FORKING = """
import multiprocessing, pppc
def errors(seed):
    result = pppc.run({**MANIFEST, "seed": seed}, out=f"out-{seed}")
    pppc.compare(result, result), pppc.plot(result)
    return bool(pppc.verify(result, max_time=3600))
print(errors(1), flush=True)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(*pool.map(errors, [2, 3]))
"""


def test_forking_after_a_run_ends(manifest):
    assert (
        python(FORKING.replace("MANIFEST", repr(manifest("map", scaling="gmi"))))[0] == ["True"] * 3
    )


def test_a_submitted_manifest_holds_its_helpers(command):
    Path("tools").mkdir()
    Path("tools/limits.py").write_text("LIMIT = 8.0")
    Path("helper.py").write_text("from tools.limits import LIMIT")
    Path("decoder.py").write_text(
        "import pppc\nprint('loading')\n@pppc.component_decoder('mine')\nclass Mine:\n"
        "    def __init__(self, code): self.inner = pppc.Decoder(code, 'map')\n"
        "    def decode(self, llrs, half_iteration):\n"
        "        from helper import LIMIT\n"
        "        return self.inner.decode(llrs).clip(-LIMIT, LIMIT)\n"
    )
    keys = {"name": "m", "kind": "error-rate", "python": "decoder.py", "code": HAMMING}
    curves = [{"name": "a", "decoder": "mine", "scaling": 0.8, "ebn0_db": 1.5}]
    Path("m.yaml").write_text(repr({**keys, "stop": {"frames": 200}, "curves": curves}))
    command("run", "m.yaml", "--out", "here")
    line = [sys.executable, "-m", "pppc", "run", "m.yaml", "--shard", "1/2", "--dry-run"]
    Path("frozen").mkdir()
    Path("frozen/manifest.yaml").write_bytes(subprocess.run(line, capture_output=True).stdout)
    Path("tools/limits.py").write_text("LIMIT = 0.0")
    command("run", "frozen/manifest.yaml", "--out", "there")
    assert Path("here/points.csv").read_text() == Path("there/points.csv").read_text()
    Path("helper.py").write_text("LIMIT = len(open('m.yaml').read())")
    assert "will not run elsewhere" in command("check", "m.yaml")


def test_everyday_arguments_work(manifest):
    Path("pair.yaml").write_text(
        repr({"rows": HAMMING, "columns": {"type": "rm", "length": 4, "order": 1}})
    )
    assert pppc.ProductCode("pair.yaml").shape == (4, 16)
    decoder, product = (
        pppc.Decoder(HAMMING, "map"),
        pppc.ProductDecoder("pair.yaml", "map", scaling=0.8),
    )
    llrs = np.random.default_rng(1).normal(3, 2, (4, 16))
    copies = pickle.loads(pickle.dumps((decoder, product)))
    assert (copies[0].decode(llrs) == decoder.decode(llrs)).all()
    assert (copies[1].decode(llrs).llrs == product.decode(llrs).llrs).all()
    once = pppc.ProductDecoder("pair.yaml", "map", scaling=1, half_iterations=1).decode(llrs)
    assert np.allclose(once.llrs, llrs + decoder.decode(llrs), atol=1e-4)
    with pytest.warns(UserWarning, match="1 - 2 \\* bits"):
        decoder.decide(1 - 2 * decoder.code.encode([1] * 11))
    for wrong in (None, 3, [HAMMING]):
        for make in (pppc.ProductCode, lambda code: pppc.Decoder(code, "map")):
            with pytest.raises(TypeError):
                make(wrong)
    curves = [{"name": "a", "decoder": "map", "ebn0_db": pd.Series([1.0, 2.0])}]
    assert pppc.run(manifest(None, curves=curves)).points["ebn0_db"].tolist() == [1, 2]


def test_a_product_decoder_takes_what_a_curve_takes(manifest):
    later = {"fallback": [{"decoder": "map", "scaling": 0.9, "doubt": 1}], "polish": True}
    curves = [{"name": "a", "decoder": {"type": "chase-pyndiah", "p": 2}, "ebn0_db": 1.5, **later}]
    result = pppc.run(manifest(None, code=HAMMING, scaling="gmi", curves=curves))
    factors = result.factors("a", 1.5)
    assert factors["alpha"] != factors["alpha_sign_only"]
    decoder = pppc.ProductDecoder(
        HAMMING, curves[0]["decoder"], scaling=result, half_iterations=4, **later
    )
    for frame in (None, 1, 2, 3, 4):
        replay = pppc.replay(result, "a", 1.5, frame)
        decoded = decoder.decode(replay.llrs)
        assert (
            decoded.half_iterations
            == (~replay.steps.get("polishing", np.zeros(len(replay.steps["attempt"]), bool))).sum()
            - 1
        )
        assert (decoded.bits == replay.sent).all() == (replay.ending == "correct")
    assert "Bit error rate" in pppc.plot(result, y="ber", size="column").svg
    assert result.points["ber_low"] < result.points["ber"] < result.points["ber_high"]


def test_a_python_decoder_runs_inside_a_staircase():
    @pppc.component_decoder("wrapped")
    class Wrapped:
        def __init__(self, code):
            self.inner = pppc.Decoder(code, "map")

        def decode(self, llrs, half_iteration):
            return self.inner.decode(llrs)

    staircase = pickle.loads(
        pickle.dumps(pppc.Structure({"type": "staircase", "window": 4}, HAMMING))
    )
    random = np.random.default_rng(2)
    message = random.integers(0, 2, (40, staircase.message_bits))
    llrs = 5 - 10.0 * staircase.encode(message) + random.normal(0, 10**0.5, (40, 64))
    own, built_in = (
        pppc.StructureDecoder(staircase, name, scaling=0.8).decode(llrs)
        for name in ("wrapped", "map")
    )
    assert (own.message[:-1] == message[:-1]).all() and np.allclose(own.llrs, built_in.llrs)

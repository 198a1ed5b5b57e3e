"""Runs, results and the command line."""

import json
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest

import pppc


def test_a_run_gives_the_counts_of_the_command_line(manifest, command):
    keys = manifest({"type": "so-scl", "list_size": 2}, scaling="gmi")
    Path("m.yaml").write_text(json.dumps(keys))
    command("run", "m.yaml", "--out", "cli")
    keys["code"], keys["curves"][0]["ebn0_db"] = pppc.Code(keys["code"]), np.arange(1, 3)
    result = pppc.run(keys, out="dict")
    assert Path("dict/points.csv").read_text() == Path("cli/points.csv").read_text()
    assert result.points["frames"].tolist() == [300, 300] and result.points["curve"][0] == "a"
    assert result.scaling["alpha"].shape == (8,) and result.thresholds == {}
    assert result._repr_png_().startswith(b"\x89PNG")

    versioned = pppc.run("m.yaml", seed=2)
    assert pppc.load("results/small").path == versioned.path
    comparison = pppc.compare(result, versioned)
    assert not comparison.is_significant and len(comparison.points["ratio"]) == 2
    assert pppc.verify(result, max_time=3600)
    with pytest.raises(ValueError, match="curves.0..ebn0_db.*nan"):
        pppc.run({**keys, "curves": [{"name": "a", "decoder": "sc", "ebn0_db": float("nan")}]})


def test_ctrl_c_raises_and_the_run_resumes(manifest):
    # A background job inherits SIGINT as ignored, and this run would then never end.
    signal.signal(signal.SIGINT, signal.default_int_handler)

    # This thread can run only if the run has released the GIL.
    def interrupt_once_it_has_begun():
        while not Path("o/run.json").exists():
            time.sleep(0.1)
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=interrupt_once_it_has_begun, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        pppc.run(manifest("sc", stop={"frames": 1e12}), out="o")
    stopped = pppc.load("o")
    assert stopped.status == "partial"
    # On a busy machine, a run that is out of time may end before its first step does.
    before = frames = stopped.points["frames"].sum()
    while frames == before:
        resumed = pppc.run(manifest("sc", stop={"frames": 1e12}), out="o", max_time=0)
        frames = resumed.points["frames"].sum()
    assert frames > before


def test_the_scaffolded_decoder_runs_and_passes_its_test(command):
    command("new-decoder", "mine")
    assert "min-sum" in command("run", "mine/manifest.yaml", "--out", "o")
    assert "Nothing to do" in command("run", "o/manifest.yaml", "--out", "o")
    command("verify", "o", "--sample")
    subprocess.run([sys.executable, "test_decoder.py"], cwd="mine", check=True)

    source = Path("mine/decoder.py").read_text()
    Path("mine/decoder.py").write_text(source + "# edited\n")
    assert "8 of 16 jobs" in command("run", "mine/manifest.yaml", "--out", "o", "--max-time", "0")
    Path("mine/decoder.py").write_text(source.replace("return extrinsic", "return 1 / 0"))
    failure = command("check", "mine/manifest.yaml", status=2)
    assert "ZeroDivisionError" in failure and "decoder.py" in failure
    assert "exists already" in command("new-decoder", "mine", status=2)

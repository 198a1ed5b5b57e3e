"""Telling the versions of a decoder in Python apart."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import pppc

CASES = Path(__file__).parents[2] / "cli/tests/cases"


@pytest.fixture
def edited_decoder(command):
    """Two versions of `m`, between which one line of `d.py` has changed."""
    shutil.copytree(CASES / "compare-python-edit", ".", dirs_exist_ok=True)
    command("run", "m.yaml")
    Path("d.py").write_text(Path("d.py").read_text().replace("clip(-8, 8)", "clip(-1, 1)"))
    command("run", "m.yaml")


def test_a_comparison_shows_the_changed_lines_and_no_hash(edited_decoder, command):
    lines = command("compare", "m/v001", "m/v002", status=1).splitlines()
    [removed] = [line for line in lines if line.startswith("-    ")]
    [added] = [line for line in lines if line.startswith("+    ")]
    assert removed.endswith("clip(-8, 8)")
    assert added.endswith("clip(-1, 1)")
    assert not any("hash" in line or "first hundred" in line for line in lines)


def test_a_history_names_the_changed_line_and_runs_no_code(edited_decoder):
    stored = Path("results/m/v002/manifest.yaml")
    stored.write_text(stored.read_text().replace("clip(-1, 1)", "clip(-1, 1); 1 +"))
    changed = pppc.history("m").table["changed"][1]
    assert changed.startswith("d.py")
    assert changed.index("clip(-8, 8)") < changed.index("clip(-1, 1)")


def test_a_history_is_found_by_name_by_folder_and_by_result(manifest):
    pppc.run(manifest("sc"), progress=False)
    result = pppc.run(manifest("map"), progress=False, note="=exact")
    assert result.note == "=exact"

    for experiment in ["small", "results/small", result]:
        history = pppc.history(experiment, at={"cer": 0.2})
        assert history.table["version"].tolist() == ["v001", "v002"]
        assert history.table["note"].tolist() == ["", "=exact"]
        assert history.table["changed"][1] == "decoder.type sc → map"
    assert np.isnan(history.table["gain_db"][0])
    assert "CER of 2e-1" in str(history)
    assert history.figure_png.startswith(b"\x89PNG")


def test_an_unknown_experiment_has_no_history():
    with pytest.raises(ValueError, match="nothing: holds no version"):
        pppc.history("nothing")


def test_a_result_has_its_times(manifest):
    times = pppc.run(manifest("map"), progress=False).times
    assert times["ebn0_db"].tolist() == [1, 2]
    assert (times["seconds_per_frame"] > 0).all()
    assert times["kernel"][0] in {"avx512", "avx2", "portable"}

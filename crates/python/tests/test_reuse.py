"""Stored counts of a Python decoder are reused only if the decoder is still the same."""

import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import pppc

# After the first half iteration, this decoder multiplies by a constant of a module, which the hash
# sees, and by the number in a file, which it does not.
SCRIPT = """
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


class Outcome(NamedTuple):
    """What a run of `SCRIPT` printed."""

    my_errors: int
    map_errors: int
    folder: str
    stderr: str

    def in_silence(self):
        return self._replace(stderr="")


@pytest.fixture
def run_script(python):
    """Runs `SCRIPT`, whose decoder equals `map` until a test edits one of its two files."""
    Path("helper.py").write_text("LATE = 1.0")
    Path("factor.txt").write_text("1")

    def run(where, frames=300):
        done = python(SCRIPT.replace("WHERE", where).replace("300", str(frames)))
        my_errors, map_errors, folder = done.stdout.split()
        return Outcome(int(my_errors), int(map_errors), folder, done.stderr)

    return run


in_a_folder_and_in_versions = pytest.mark.parametrize("where", ["out='out'", "results='results'"])


@in_a_folder_and_in_versions
def test_an_unchanged_decoder_reuses_its_counts(run_script, where):
    first = run_script(where)
    assert first.my_errors == first.map_errors == 27
    assert run_script(where) == first.in_silence()


@in_a_folder_and_in_versions
def test_an_edit_that_no_hash_sees_never_reuses_counts(run_script, where):
    run_script(where)

    Path("factor.txt").write_text("0")
    edited = run_script(where)
    assert edited.my_errors == 300
    assert edited.map_errors == 27
    assert "stale" in edited.stderr
    assert "map at" not in edited.stderr
    assert run_script(where) == edited.in_silence()

    # Extending the counts goes through the same check.
    Path("factor.txt").write_text("1")
    extended = run_script(where, frames=400)
    assert extended.my_errors == extended.map_errors


@in_a_folder_and_in_versions
def test_the_hash_sees_an_edit_in_an_imported_module(run_script, where):
    run_script(where, frames=400)

    Path("helper.py").write_text("LATE = 0.0")
    edited = run_script(where, frames=400)
    assert edited.my_errors == 400
    assert "stale" not in edited.stderr
    if "results" in where:
        assert "hash of its own source" in str(pppc.compare("results/m/v001", "results/m"))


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


@pytest.fixture
def notebook():
    """The globals of a notebook that has run `CELL`."""
    variables = {"__name__": "__main__", "LATE": 1}
    exec(CELL, variables)
    return variables


@pytest.fixture
def run_cell(manifest):
    """Runs the notebook's decoder, and returns the version of the result."""
    return lambda: pppc.run(manifest("cell")).path.name


def test_what_a_run_changes_in_a_notebook_is_no_edit(notebook, run_cell):
    assert run_cell() == "v001"
    assert run_cell() == "v001"
    assert 8 in notebook["calls"]

    exec(CELL, notebook)
    assert run_cell() == "v001"


def test_an_edit_in_a_notebook_never_reuses_counts(notebook, run_cell):
    assert run_cell() == "v001"

    # None of these edits shows in the first half iteration.
    notebook["LATE"] = 0.5
    assert run_cell() == "v002"

    exec("def scale(half_iteration): return 1 if half_iteration < 3 else LATE", notebook)
    assert run_cell() == "v003"

    exec(CELL.replace("return scale(half_iteration)", "return scale(2 * half_iteration)"), notebook)
    assert run_cell() == "v004"


CLIPPING_DECODER = """
import pppc
print("loading")
@pppc.component_decoder("mine")
class Mine:
    def __init__(self, code):
        self.inner = pppc.Decoder(code, "map")
    def decode(self, llrs, half_iteration):
        from helper import LIMIT
        return self.inner.decode(llrs).clip(-LIMIT, LIMIT)
"""


@pytest.fixture
def manifest_with_modules():
    """Writes `m.yaml`, whose script imports a module that imports another."""
    Path("tools").mkdir()
    Path("tools/limits.py").write_text("LIMIT = 8.0")
    Path("helper.py").write_text("from tools.limits import LIMIT")
    Path("decoder.py").write_text(CLIPPING_DECODER)
    keys = {
        "name": "m",
        "kind": "error-rate",
        "python": "decoder.py",
        "code": {"type": "ebch", "length": 16, "dimension": 11},
        "stop": {"frames": 200},
        "curves": [{"name": "a", "decoder": "mine", "scaling": 0.8, "ebn0_db": 1.5}],
    }
    Path("m.yaml").write_text(repr(keys))


def test_a_resolved_manifest_holds_the_modules_of_its_script(manifest_with_modules, command):
    command("run", "m.yaml", "--out", "here")

    line = [sys.executable, "-m", "pppc", "run", "m.yaml", "--shard", "1/2", "--dry-run"]
    resolved = subprocess.run(line, capture_output=True).stdout
    Path("frozen").mkdir()
    Path("frozen/manifest.yaml").write_bytes(resolved)

    Path("tools/limits.py").write_text("LIMIT = 0.0")
    command("run", "frozen/manifest.yaml", "--out", "there")
    assert Path("here/points.csv").read_text() == Path("there/points.csv").read_text()


def test_a_module_that_reads_a_file_gets_a_warning(manifest_with_modules, command):
    Path("helper.py").write_text("LIMIT = len(open('m.yaml').read())")
    assert "will not run elsewhere" in command("check", "m.yaml")

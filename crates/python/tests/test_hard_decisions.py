import os
import subprocess
import sys

import numpy as np
import pytest

import pppc

BCH = {"type": "bch", "length": 15, "dimension": 7, "bit_order": "highest-first"}
RECEIVED = [1, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1, 0]


def run(tmp_path, curves):
    code = {"type": "ebch", "length": 32, "t": 2}
    keys = {"code": code, "stop": {"frames": 60}, "ebn0_db": 3.8, "curves": curves}
    return pppc.run({"name": "m", "kind": "error-rate", **keys}, tmp_path, progress=False).points


def test_bits_are_corrected_and_never_taken_for_llrs_in_silence():
    decoder = pppc.Decoder(BCH, "bdd")
    bits, errors = decoder.correct(RECEIVED)
    assert "".join(map(str, bits)) == "101100100011110" and errors == 1
    with pytest.warns(UserWarning, match="only 0 and 1"):
        decoder.decide(RECEIVED)
    with pytest.warns(UserWarning, match="only 0 and 1"):
        pppc.ProductDecoder(BCH, "bdd", scaling="hard").decode(np.tile(RECEIVED, (15, 1)))


def test_an_empty_stream_is_refused():
    staircase = pppc.Structure("staircase", {"type": "ebch", "length": 16, "t": 1})
    with pytest.raises(ValueError, match="empty"):
        pppc.StructureDecoder(staircase, "bdd", scaling="hard").decode(np.zeros((0, 64)))


def test_a_sparse_matrix_gives_a_code():
    class Sparse:
        def toarray(self):
            return np.array([[1, 1, 0], [0, 1, 1]])

    assert pppc.Code({"type": "linear", "parity_check": Sparse()}).dimension == 1


def test_a_wrapper_of_sign_only_messages_gives_the_built_in_counts(tmp_path):
    @pppc.component_decoder("wrapped")
    class Wrapped:
        def __init__(self, code):
            self.inner = pppc.Decoder(code, "bdd")

        def decode(self, llrs, half_iteration):
            return self.inner.messages(llrs)

    sweep = {"decoder": ["bdd", "wrapped"], "scaling": ["hard", 4]}
    errors = run(tmp_path, [{"name": "a", "sweep": sweep}])["bit_errors"].tolist()
    assert errors[:2] == errors[2:] and sum(errors) > 0


def test_a_decoder_with_memory_is_found_out(tmp_path):
    @pppc.component_decoder("remembering")
    class Remembering:
        def __init__(self, code):
            self.first = 0

        def decode(self, llrs, half_iteration):
            if half_iteration == 0:
                self.first = np.tanh(np.abs(llrs)).mean()
            return self.first * np.tanh(llrs)

    faults = pppc.Decoder(BCH, "remembering").check_conformance().faults
    assert any("memory" in fault for fault in faults)
    with pytest.warns(UserWarning, match="keeps memory"):
        run(tmp_path, [{"name": "a", "decoder": "remembering", "scaling": 1}])


FORK = """
import os, signal, sys, threading, pppc
inside, child_has_ended = threading.Event(), threading.Event()
@pppc.component_decoder("slow")
class Slow:
    def __init__(self, code): pass
    def decode(self, llrs, half_iteration):
        if half_iteration == 3:
            inside.set()
            child_has_ended.wait()
        return 0 * llrs
manifest = dict(name="d", kind="error-rate", code=dict(type="ebch", length=8, t=1), scaling=1,
    half_iterations=4, stop=dict(frames=1), ebn0_db=-9, curves=[dict(name="a", decoder="slow")])
thread = threading.Thread(target=lambda: pppc.run(manifest, out="e", threads=1))
thread.start()
inside.wait()
child = os.fork()
if child == 0:
    signal.alarm(600)
    sys.exit(0)
print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
child_has_ended.set()
thread.join()
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_forked_child_does_not_wait_for_its_parents_workers(tmp_path):
    done = subprocess.run([sys.executable, "-c", FORK], cwd=tmp_path, capture_output=True)
    assert done.stdout == b"0\n"

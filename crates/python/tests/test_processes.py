"""Ctrl-C, forks, and the exit of the interpreter."""

import os
import signal
import threading
import time
from pathlib import Path

import pytest

import pppc


def test_ctrl_c_raises_and_the_run_resumes(manifest):
    endless = manifest("sc", stop={"frames": 1e12})
    # A background job inherits SIGINT as ignored, and this run would then never end.
    signal.signal(signal.SIGINT, signal.default_int_handler)

    # This thread can run only if the run has released the GIL.
    def interrupt_once_it_has_begun():
        while not Path("o/run.json").exists():
            time.sleep(0.1)
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=interrupt_once_it_has_begun, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        pppc.run(endless, out="o")
    stopped = pppc.load("o")
    assert stopped.status == "partial"

    # On a busy machine, a run that is out of time may end before its first step does.
    frames_before = stopped.points["frames"].sum()
    frames = frames_before
    while frames == frames_before:
        resumed = pppc.run(endless, out="o", max_time=0)
        frames = resumed.points["frames"].sum()
    assert frames > frames_before


INTERRUPTED = """
import os, signal, time, pppc
signal.signal(signal.SIGINT, signal.default_int_handler)
@pppc.component_decoder("slow")
class Slow:
    def __init__(self, code):
        self.has_slept = False
    def decode(self, llrs, half_iteration):
        # The tests before a run end with half iteration 2.
        if half_iteration == 3 and not self.has_slept:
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


def test_python_exits_only_once_a_stopped_run_has_left_the_decoder(manifest, python):
    done = python(INTERRUPTED.replace("MANIFEST", repr(manifest("slow"))))
    assert sorted(done.stdout.split()) == ["returned", "stopped"]


FORK_AFTER_A_RUN = """
import multiprocessing, pppc
def run_and_verify(seed):
    result = pppc.run({**MANIFEST, "seed": seed}, out=f"out-{seed}")
    pppc.compare(result, result)
    pppc.plot(result)
    return bool(pppc.verify(result, max_time=3600))
print(run_and_verify(1), flush=True)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(*pool.map(run_and_verify, [2, 3]))
"""


def test_children_that_are_forked_after_a_run_can_run_too(manifest, python):
    done = python(FORK_AFTER_A_RUN.replace("MANIFEST", repr(manifest("map", scaling="gmi"))))
    assert done.stdout.split() == ["True"] * 3


FORK_DURING_A_RUN = """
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
def test_a_forked_child_does_not_wait_for_its_parents_workers(python):
    childs_exit_status = python(FORK_DURING_A_RUN).stdout
    assert childs_exit_status == "0\n"

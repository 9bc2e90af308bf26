"""Threads, forks, Ctrl-C and progress. Work that is to be interrupted would take hours, so nothing here is timed."""

import multiprocessing
import os
import pty
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import permstat as ps
import pytest

#: The seconds after which a test counts as hung.
HUNG = 120


def sampled(resamples):
    return ps.two_sample(np.arange(30.0) + 3, np.arange(30.0), method="resample", resamples=resamples).p_value


def test_a_result_does_not_depend_on_the_thread_or_on_earlier_calls():
    sizes = [9, 9, 200_000, 9, 200_000, 200_000, 9] * 3
    expected = [
        ps.two_sample(range(3, 33), range(30), method="resample", resamples=size, threads=1).p_value for size in sizes
    ]
    assert list(map(sampled, sizes)) == expected
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(sampled, sizes)) == expected


@pytest.mark.filterwarnings("ignore:.*fork")
def test_calls_work_after_a_fork_beside_other_calls():
    sizes = [9, 200_000, 9]
    expected = list(map(sampled, sizes))
    with ThreadPoolExecutor(1) as threads:
        busy = threads.map(sampled, sizes * 10)
        with multiprocessing.get_context("fork").Pool(2) as processes:
            assert processes.map_async(sampled, sizes).get(HUNG) == expected
        assert list(busy) == expected * 10


@pytest.mark.parametrize(
    "call",
    [
        "ps.two_sample(range(3, 33), range(30), method='resample', resamples=1e13)",
        "ps.permutation_test((range(30), range(30)), lambda x, y: x[0], n_resamples=1e13)",
    ],
)
def test_long_work_shows_progress_and_stops_at_ctrl_c(call):
    code = f"""
import signal, threading, time, permstat as ps
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    {call}
except KeyboardInterrupt:
    while threading.active_count() > 1:
        time.sleep(0.01)
    print(ps.fisher_exact([[3, 0], [0, 3]]).p_value)
"""
    screen, terminal = pty.openpty()
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=terminal, text=True) as process:
        os.close(terminal)
        try:
            # The bar is drawn by Python while the work goes on, so the interpreter has been released.
            assert b"0%" in os.read(screen, 1000)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=HUNG)[0] == "0.1\n"
        finally:
            process.kill()
            os.close(screen)


def test_the_command_ends_at_ctrl_c(script):
    line = ["two-sample", ps.example("healing.csv"), "--y", "days", "--group", "arm", "--method", "resample"]
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [script, *line, "--resamples", "1e13"],
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
        # A shell ignores the signal in a job that it runs in the background, and that is inherited.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        try:
            os.read(screen, 1000)
            process.send_signal(signal.SIGINT)
            assert process.wait(HUNG) == -signal.SIGINT
        finally:
            process.kill()
            os.close(screen)

"""Times permstat against R and Python on the same data, and prints a Markdown table.

Only computation is timed: the peers with their data in memory, and permstat by `--timing`. Each side runs a few
times and keeps its best. The peers come from

    apt-get install time r-base-core r-cran-{coin,ksamples,energy,pcapp,quantreg}
    pip install numpy scipy pandas dcor scikit-bio esda libpysal
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from jobs import JOBS, Job, Peer

PATIENCE = 4.0
"""A side is run again, up to three times, until it has taken this many seconds."""


class Run(NamedTuple):
    seconds: float
    answer: float
    megabytes: float = 0.0


def best(run: Callable[[], Run]) -> Run:
    runs = [run()]
    while len(runs) < 3 and sum(each.seconds for each in runs) < PATIENCE:
        runs.append(run())
    return min(runs)


def run_permstat(binary: Path, job: Job) -> Run:
    procedure, *flags = job.call.split()
    command = [str(binary), procedure, "data.csv", *flags, "--json", "--timing", "--output", "result.json"]
    # A child's peak includes its parent's unless something small starts it.
    subprocess.run(["/usr/bin/time", "--format=%M", "--output=memory", *command], check=True, capture_output=True)
    result = json.loads(Path("result.json").read_text())
    return Run(result["timing"]["compute_seconds"], job.answer(result), int(Path("memory").read_text()) / 1e3)


def run_peer(peer: Peer, data: Any) -> Run:
    if isinstance(peer, str):
        package = peer.split("::")[0]
        program = f"""suppressMessages(library({package})); d <- read.csv("data.csv")
            seconds <- system.time(result <- {peer})[["elapsed"]]; cat(seconds, sprintf("%.17g", result))"""
        printed = subprocess.run(["Rscript", "-e", program], check=True, capture_output=True, text=True).stdout
        return Run(*map(float, printed.split()[-2:]))
    start = time.perf_counter()
    answer = float(peer(data))
    return Run(time.perf_counter() - start, answer)


def race(binary: Path, job: Job) -> bool:
    """Prints the job's row, and tells whether both sides agreed."""
    data = job.write(np.random.default_rng(1), 1)
    if not isinstance(job.peer, str):
        job.peer(data)  # Imports and just-in-time compilation are not the peer's computation.
    theirs, ours = best(lambda: run_peer(job.peer, data)), best(lambda: run_permstat(binary, job))
    agrees = abs(ours.answer - theirs.answer) <= job.tolerance * abs(theirs.answer)
    verdict = f"{theirs.seconds / ours.seconds:.1f}" if agrees else f"differs: {ours.answer}, {theirs.answer}"
    print(f"| {job.title} | {job.peer_name} | {theirs.seconds:.3g} | {ours.seconds:.3g} | {verdict} |", flush=True)
    return agrees


def grow(binary: Path, job: Job) -> None:
    cells = []
    for scale in (1, 10):
        job.write(np.random.default_rng(1), scale)
        try:
            run = best(lambda: run_permstat(binary, job))
            cells.append(f"{run.seconds:.3g} | {run.megabytes:.0f}")
        except subprocess.CalledProcessError:
            cells.append("refused | ")
    print(f"| {job.title} | {' | '.join(cells)} |", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--only", default="", help="runs the jobs with this in their title or call")
    parser.add_argument("--growth", action="store_true", help="times permstat alone, also on ten times the data")
    arguments = parser.parse_args()
    binary = arguments.binary.resolve()
    jobs = [job for job in JOBS if arguments.only in job.title + job.call]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        if arguments.growth:
            print("| job | seconds | MB | ten times the data: seconds | MB |\n| --- | ---: | ---: | ---: | ---: |")
            for job in jobs:
                grow(binary, job)
            return 0
        print("| job | peer | its seconds | ours | ratio |\n| --- | --- | ---: | ---: | ---: |")
        agreed = [race(binary, job) for job in jobs]
    return 0 if all(agreed) else 1


sys.exit(main())

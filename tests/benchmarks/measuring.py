"""Timers, and the rows that the benchmarks report."""

import os
import subprocess
import sys
import time
from typing import NamedTuple


class Row(NamedTuple):
    what: str
    measured: str
    result: str
    target: str = ""
    met: bool = True


def faster(what, ours, theirs, at_least=None):
    """A row for two times, and how many times faster the first is."""
    measured, ratio = f"{duration(ours)} against {duration(theirs)}", theirs / ours
    target = f"at least {at_least}" if at_least else ""
    return Row(
        what, measured, f"{ratio:,.{ratio < 30:d}f} times faster", target, ratio >= (at_least or 0)
    )


def slower(what, ours, theirs, at_most):
    measured, ratio = f"{duration(ours)} against {duration(theirs)}", ours / theirs
    target, met = (f"at most {at_most}", ratio <= at_most) if at_most else ("", True)
    return Row(what, measured, f"{ratio:.2f} times as long", target, met)


def duration(seconds):
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{float(f'{seconds * scale:.3g}'):g} {unit}"


def best_times(*jobs, rounds, calls=1):
    """The least processor time of each job. They take turns, so that a busy spell hits all."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for index, job in enumerate(jobs):
            start = time.process_time()
            for _ in range(calls):
                job()
            best[index] = min(best[index], (time.process_time() - start) / calls)
    return best


def tenfold(large, small, rounds):
    """The small job runs ten times, since a short run more easily falls in a quiet spell."""

    def ten_small():
        for _ in range(10):
            small()

    first, second = best_times(large, ten_small, rounds=rounds)
    return first, second / 10


class Usage(NamedTuple):
    seconds: float
    wall_seconds: float
    megabytes: float


def run_python(*arguments):
    """What a new interpreter uses, from start to exit."""
    start = time.perf_counter()
    child = subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, child.args)
    peak = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Usage(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, peak)

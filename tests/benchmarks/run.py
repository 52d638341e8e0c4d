"""Measure every speed and memory target, and print the table of docs/reference/performance.md.

Name some groups to run only those. The exit status is 1 if a target is missed.
"""

import importlib
import multiprocessing
import os
import platform
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from pathlib import Path

#: Each group's module.
GROUPS = {
    "start": "one_design",
    "synthesis": "one_design",
    "laws": "any_laws",
    "sweeps": "many_designs",
    "studies": "many_designs",
    "workers": "many_designs",
    "kernels": "kernel_speed",
    "offset_waves": "offset_waves",
    "tolerances": "alignment",
}


def hardware():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    processor = names[0] if names else platform.processor() or platform.machine()
    return (
        f"{processor}, {os.cpu_count()} cores, {platform.system()}, Python "
        f"{platform.python_version()}, NumPy {version('numpy')}, SciPy {version('scipy')}."
    )


def measure(group):
    return list(getattr(importlib.import_module(GROUPS[group]), group)())


def main(chosen):
    if unknown := set(chosen) - set(GROUPS):
        sys.exit(f"there is no group {unknown.pop()}; choose from {', '.join(GROUPS)}")
    # Both sides of every ratio get one core.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ[variable] = "1"
    print(f"{hardware()}\n\n| What | Measured | Result | Target |\n|---|---|---|---|")
    missed = False
    for group in chosen or GROUPS:
        # A process for each group, so that none inherits another's memory.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            rows = process.submit(measure, group).result()
        for row in rows:
            target = row.target + ("" if row.met else ": **missed**")
            print(f"| {row.what} | {row.measured} | {row.result} | {target} |", flush=True)
            missed |= not row.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

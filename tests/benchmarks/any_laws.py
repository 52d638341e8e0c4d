"""The general solver, and the way from an edited law to a profile."""

import tempfile
from functools import partial
from pathlib import Path

import baseline
from measuring import Row, best_times, duration, run_python, slower

import dualrefl

STORED = Path(__file__).parents[1] / "stored"
EDITS = {"a loss": "formulation-1.1.txt", "a dielectric, with closed forms": "formulation-1.txt"}


def laws():
    for name, limit in ("galindo-cassegrain", 20), ("lens", 20), ("ring-focus", None):
        job = partial(dualrefl.synthesize, dualrefl.load_design(name), solver="general")
        times = best_times(job, baseline.depths, rounds=15, calls=2)
        yield slower(f"`{name}` by the general solver", *times, at_most=limit)

    for what, file in EDITS.items():
        with tempfile.TemporaryDirectory() as folder:
            commands = (
                ("generate", "--formulation", STORED / file),
                ("synthesize", "galindo-cassegrain", "--kernels", folder),
            )
            times = [
                min(run_python("-m", "dualrefl", *words, "--out", folder).seconds for _ in range(3))
                for words in commands
            ]
        measured, total = " and ".join(map(duration, times)), sum(times)
        yield Row(
            f"From a law to a profile: {what}", measured, duration(total), "under 3 s", total < 3
        )

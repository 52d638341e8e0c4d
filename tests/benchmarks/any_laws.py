"""The general solver, and the way from an edited law to a profile."""

import tempfile
from functools import partial
from pathlib import Path

import baseline
from measuring import Row, best_times, duration, run_python, slower

import dualrefl

STORED = Path(__file__).parents[1] / "stored"
EDITS = {"a loss": "formulation-1.1.txt", "a dielectric, with closed forms": "formulation-1.txt"}
CURVED = [[2, 0, 0.05], [0, 2, 0.02]]
#: With no plane of symmetry, and so wide that it needs the highest degree.
LARGEST = """import dualrefl
changes = {"offset.main_width": 6, "aperture.path_xy": [[0, 1, 0.05]]}
dualrefl.synthesize(dualrefl.load_design("offset-gregorian", changes))"""


def laws():
    for name, limit in ("galindo-cassegrain", 20), ("lens", 20), ("ring-focus", None):
        job = partial(dualrefl.synthesize, dualrefl.load_design(name), solver="general")
        times = best_times(job, baseline.depths, rounds=15, calls=2)
        yield slower(f"`{name}` by the general solver", *times, at_most=limit)

    offset = dualrefl.load_design("offset-gregorian")
    for what, design in {
        "`offset-gregorian`, 3 wide": offset.replace({"offset.main_width": 3}),
        "`offset-gregorian`, 6 wide": offset.replace({"offset.main_width": 6}),
        "`offset-gregorian`, with a curved path": offset.replace({"aperture.path_xy": CURVED}),
        "An elliptical lens": dualrefl.load_design(STORED / "offset-2.toml"),
        "`offset-gregorian`, with its beam tilted toward y": offset.replace(
            {"aperture.path_xy": [[0, 1, 0.05]]}
        ),
    }.items():
        times = best_times(partial(dualrefl.synthesize, design), baseline.depths, rounds=3)
        yield slower(what, *times, at_most=300)
    peak = run_python("-c", LARGEST).megabytes
    yield Row("The largest series with no axis", "", f"{peak:.0f} MB", "under 500 MB", peak < 500)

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

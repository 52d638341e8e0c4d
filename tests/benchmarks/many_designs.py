"""Sweeps, with their CSV files."""

import math
import tempfile
from pathlib import Path

import baseline
import numpy as np
from measuring import Row, best_times, duration, faster, run_python, slower, tenfold

import dualrefl
from dualrefl.studies.sweep.workers import local_cores

EXAMPLE = "galindo-cassegrain"
#: No two of these designs share a mapping or an efficiency, which is the least favourable case.
FEEDS = {"feed.exponent": (8, 24), "geometry.feed_half_angle_deg": (20, 40)}
LAYOUTS = {"geometry.sub_diameter": (0.1, 0.4), "geometry.feed_offset": (0, 0.5)}
STUDIES = {
    "Half the designs impossible": (
        "galindo-gregorian",
        {},
        {"aperture.path_polynomial.2": (-0.95, 0.95), "geometry.feed_offset": (-1.5, 0.5)},
    ),
    "Classical pair": (
        "standard-set-1",
        {},
        {"geometry.sub_diameter": (1, 4), "geometry.feed_half_angle_deg": (20, 40)},
    ),
    "Gaussian feed by Gaussian aperture": (
        "low-sidelobe",
        {"aperture.model": "gaussian", "aperture.taper_db": 10},
        {"feed.taper_db": (8, 20), "aperture.taper_db": (0, 15)},
    ),
    "Unlit centre by feed": (
        EXAMPLE,
        {},
        {"geometry.inner_diameter": (0.1, 0.4), "feed.exponent": (8, 24)},
    ),
    "Feed file, shaped for its phase": (
        "ku-band",
        {},
        {"aperture.taper_db": (0, 12), "geometry.sub_diameter": (300, 700)},
    ),
    "Ring focus, inverted rays": (
        "ring-focus",
        {},
        {"aperture.taper_db": (0, 12), "geometry.feed_offset": (0, 200)},
    ),
}


def grid(ranges, *counts):
    return {key: np.linspace(*ranges[key], n) for key, n in zip(ranges, counts, strict=True)}


def command(folder, ranges, *counts, design=EXAMPLE, more=()):
    words = [
        f"--vary={key}={low}:{high}:{count}"
        for (key, (low, high)), count in zip(ranges.items(), counts, strict=True)
    ]
    return run_python("-m", "dualrefl", "sweep", design, *words, *more, "--out", folder)


def by_baseline(design):
    geometry = design.geometry
    angle = math.radians(geometry.feed_half_angle_deg)
    return design.feed.exponent, geometry.sub_diameter / 2, angle, geometry.feed_offset


def sweeps():
    design = dualrefl.load_design(EXAMPLE)
    with tempfile.TemporaryDirectory() as folder:

        def job(ranges, *counts):
            values = grid(ranges, *counts)
            return lambda: dualrefl.sweep(design, values).write_csv(Path(folder, "sweep.csv"))

        for name, ranges in (("feed", FEEDS), ("layout", LAYOUTS)):
            result = dualrefl.sweep(design, grid(ranges, 500, 400))
            rows = np.random.default_rng(0).integers(200_000, size=100)
            cases = [by_baseline(result.design_at(row)) for row in rows]
            ours = np.array([result[key].ravel()[rows] for key in ("sub_depth", "main_depth")]).T
            gap = np.abs(ours - [baseline.depths(*case) for case in cases]).max()
            if name == "feed":
                what = "Sweep's depths, against the baseline's"
                yield Row(what, "100 rows", f"within {gap:.0e}", "within 1e-10", gap <= 1e-10)

            large, theirs = best_times(
                job(ranges, 500, 400),
                lambda cases=cases: [baseline.depths(*case) for case in cases],
                rounds=3,
            )
            each = large / 200_000, theirs / len(cases)
            yield faster(f"200,000 designs with CSV, {name} varied, each", *each, at_least=200)
            whole = min(command(folder, ranges, 500, 400).seconds for _ in range(2)) / 200_000
            yield faster("The same as a whole command, with its picture and page", whole, each[1])

        times = tenfold(job(FEEDS, 500, 400), job(FEEDS, 50, 400), rounds=3)
        yield slower("200,000 designs, against 20,000", *times, at_most=11)
        million = command(folder, FEEDS, 1000, 1000)
        peak = f"{million.megabytes:.0f} MB"
        what = "A million designs as a command"
        yield Row(what, duration(million.seconds), peak, "under 500 MB", million.megabytes < 500)


def studies():
    """Other sweeps of 10,000 designs, against ``synthesize`` and its diagnostics for each."""
    for what, (example, changes, ranges) in STUDIES.items():
        design, values = dualrefl.load_design(example, changes), grid(ranges, 100, 100)
        result = dualrefl.sweep(design, grid(ranges, 3, 3))
        ours, theirs = best_times(
            lambda design=design, values=values: dualrefl.sweep(design, values),
            lambda result=result: [one_row(result.design_at(row)) for row in range(9)],
            rounds=2,
        )
        yield faster(f"{what}, against a loop", ours / 10_000, theirs / 9)


def one_row(design):
    try:
        antenna = dualrefl.synthesize(design)
    except dualrefl.ImpossibleDesignError as error:
        return error.quantity
    return antenna.efficiency, antenna.sub_bend, antenna.main_bend


def workers():
    """Elapsed time, so this needs idle cores."""
    ranges, times = {"geometry.sub_diameter": (1.5, 4)}, []
    for count in (local_cores(), 1):
        with tempfile.TemporaryDirectory() as folder:
            more = "--method=hybrid", f"--workers={count}"
            times.append(command(folder, ranges, 100, design="standard-set-1", more=more))
    what = f"100 hybrid analyses on {local_cores()} workers, against 1"
    row = faster(what, *(usage.wall_seconds for usage in times))
    had = times[0].seconds / times[0].wall_seconds
    yield row._replace(measured=f"{row.measured}, with {had:.1f} cores in use")

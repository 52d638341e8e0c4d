"""One call of ``synthesize``, the cost of its samples, and the time to start."""

from functools import partial

import baseline
from measuring import Row, best_times, faster, run_python, slower, tenfold

import dualrefl
from dualrefl.design.loading import example_files

#: The depths of the report's Cassegrain to 14 decimals, from a separate integration.
DEPTHS = 0.03870526441035, 0.42375775314904
#: The most that these examples may take, over the baseline's time.
LIMITS = {"ku-band": 2, "ring-focus": 5, "offset-gregorian": 100}


def synthesis():
    design = dualrefl.load_design("galindo-cassegrain")
    antenna = dualrefl.synthesize(design)
    ours, theirs = (
        max(abs(found - true) for found, true in zip(depths, DEPTHS, strict=True))
        for depths in ((antenna.sub_depth, antenna.main_depth), baseline.depths())
    )
    measured = f"{ours:.0e} against {theirs:.0e}"
    verdict = "less" if ours <= theirs else "more"
    yield Row("Error in the depths", measured, verdict, "no more", ours <= theirs)

    for name in example_files():
        example = dualrefl.load_design(name)
        times = best_times(
            partial(dualrefl.synthesize, example), baseline.depths, rounds=30, calls=4
        )
        if name.startswith("galindo"):
            yield faster(f"`{name}`", *times, at_least=3 * name.endswith("cassegrain"))
        else:
            yield slower(f"`{name}`", *times, at_most=LIMITS.get(name))

    def profile(samples):
        return lambda: dualrefl.synthesize(design).rays(samples)

    for samples, rounds in ((100_000, 10), (1_000_000, 4)):
        times = tenfold(profile(samples), profile(samples // 10), rounds)
        yield slower(f"{samples:,} samples, against {samples // 10:,}", *times, at_most=11)


def start():
    commands = ("-m", "dualrefl", "--help"), ("-c", "import numpy, typer")
    runs = [[run_python(*command).seconds for command in commands] for _ in range(9)]
    ours, theirs = map(min, zip(*runs, strict=True))
    yield slower("`dualrefl --help`, against importing NumPy and Typer", ours, theirs, at_most=2)

"""Speed and memory of the wave methods. Run with `pytest tests/benchmarks/test_waves.py -s`."""

import json
import subprocess
import sys
import time
from pathlib import Path

import pytest

from dualrefl import analyze, optimize
from surface_integral import boresight_efficiency
from wave_cases import conics, kildal, standard_set


def timed(function, repeats=1):
    """The least processor time of some calls, and the result."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        result = function()
        seconds.append(time.process_time() - start)
    return min(seconds), result


def test_physical_optics_against_a_plain_integral_over_both_surfaces():
    design = kildal()
    surfaces = conics(design)
    exact = analyze(design, surfaces, method="po", blockage=False, near_field=False, tolerance=1e-7)
    ours, found = timed(
        lambda: analyze(design, surfaces, method="po", blockage=False, near_field=False), 7
    )
    assert found.convergence < 1e-3
    assert found.aperture_efficiency == pytest.approx(exact.aperture_efficiency, abs=1e-3)

    def coarsest(grids):
        """The baseline is told the answer, and pays only for the first grid that reaches it."""
        for grid in grids:
            seconds, value = timed(lambda grid=grid: boresight_efficiency(design, surfaces, *grid))
            if abs(value - exact.aperture_efficiency) < 1e-3:
                return seconds, grid
        raise AssertionError("the plain integral never agreed")

    plain, (density, _) = coarsest((one, one) for one in (1.5, 2, 2.5, 3, 3.5, 4))
    tuned, (_, sparse) = coarsest((density, one) for one in (0.2, 0.3, 0.5, 0.7, 1, density))
    print(
        f"\n100-wavelength dish by po: {ours:.3f} s, with its convergence estimate"
        f"\n  plain integral, {density} a wavelength: {plain:.1f} s, {plain / ours:.0f} times"
        f"\n  the same, but {sparse} on the main reflector: {tuned:.2f} s, {tuned / ours:.0f} times"
    )
    assert plain / ours >= 50


LARGE = """
import json, resource, sys, time
from wave_cases import kildal
from dualrefl import analyze
start = time.process_time()
found = analyze(kildal(10), method="po", blockage=sys.argv[1] == "True")
gain = time.process_time() - start
found.beam
unit = 1 if sys.platform == "darwin" else 1024
peak = unit * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(json.dumps([gain, time.process_time() - start, peak / 1e6, found.convergence]))
"""


@pytest.mark.parametrize("blockage", [False, True])
def test_a_thousand_wavelength_dish(blockage):
    support = Path(__file__).parents[1] / "support"
    command = [sys.executable, "-c", LARGE, str(blockage)]
    output = subprocess.run(command, cwd=support, check=True, capture_output=True).stdout
    gain, pattern, megabytes, convergence = json.loads(output)
    print(
        f"\n1000-wavelength dish by po, blockage {blockage}: gain in {gain:.1f} s, "
        f"with the whole pattern {pattern:.1f} s, {megabytes:.0f} MB"
    )
    assert convergence < 1e-3
    assert gain < 12
    assert megabytes < 1000


@pytest.mark.parametrize(("method", "size"), [("hybrid", 16), ("mom", 6), ("mom", 16)])
def test_moment_methods_take_seconds(method, size):
    seconds, found = timed(lambda: analyze(standard_set(size, "uniform"), method=method))
    print(f"\n{10 * size}-wavelength dish by {method}, with blockage: {seconds:.2f} s")
    assert found.convergence < 1e-3
    assert seconds < 10


@pytest.mark.parametrize(("size", "target"), [(2, 0.70), (6, 0.82)])
def test_optimizing_standard_set_1(size, target):
    seconds, result = timed(lambda: optimize(standard_set(size, "uniform"), blockage=False))
    print(
        f"\n{size}-wavelength subreflector: {result.before[0].aperture_efficiency:.4f} to "
        f"{result.aperture_efficiency:.4f} in {seconds:.1f} s"
    )
    assert result.aperture_efficiency >= target
    assert seconds < 60

"""Laws as an engineer would write them give an antenna that the trace confirms, or a reason."""

import re
from dataclasses import replace

import numpy as np
import pytest
import sympy as sp
from sympy import Abs, Eq, I, Piecewise, Rational, cos, sin, sqrt

import dualrefl
from designs import report_design
from dualrefl_derivations.algebra import FormulationError
from dualrefl_derivations.description import Mirror, PointSource, Refractor
from dualrefl_derivations.laws import describe
from dualrefl_derivations.optics.loading import load_formulation
from dualrefl_derivations.symbols import d, incidence, radius, theta1, x2p
from formulations import generated

pytestmark = pytest.mark.slow
METAL, ROOT = Mirror(), sqrt(30 + 40 * I - sin(incidence) ** 2)
LENS_SHAPE = {"sub_diameter": 1.8, "feed_offset": -2.2, "feed__exponent": 8}


def laws(first=METAL, second=METAL, **options):
    return generated(describe("mine", PointSource(), first, second, **options))


def shaped(first=METAL, second=METAL, **changes):
    return dualrefl.synthesize(report_design(**changes), kernels=laws(first, second))


@pytest.mark.parametrize(
    ("keeps", "vertex"),
    [
        (1 - sp.LambertW(incidence) / 3, 0.133881),
        (1 - incidence / sqrt(Rational(2.53) * Rational(1.1)), 0.131599),
        (Abs((cos(incidence) - ROOT) / (cos(incidence) + ROOT)) ** 2, 0.135388),
        (1 - Abs(incidence - Rational(2, 5)) / 2, 0.133400),
    ],
    ids=["Lambert's W", "a root of a huge integer", "a complex permittivity", "a corner"],
)
def test_a_loss_gives_the_reference_vertex(keeps, vertex):
    antenna = shaped(Mirror(keeps=keeps))
    assert antenna.sub.z(0.0) == pytest.approx(vertex, abs=1e-6)
    assert antenna.residuals.worst < 1e-8


@pytest.mark.parametrize("kind", ["cassegrain", "gregorian"])
@pytest.mark.parametrize(
    "surfaces",
    [
        (Mirror(keeps=Piecewise((1, incidence < 0.4), (0.9, True))), METAL),
        (
            Mirror(keeps=1 - sp.Heaviside(radius - 0.06) / 2),
            Mirror(keeps=1 - sp.floor(2.5 * radius) / 9),
        ),
        (
            Mirror(phase=radius**2, keeps=cos(incidence)),
            Mirror(phase=radius**2 / 10, keeps=cos(incidence)),
        ),
        (METAL, Mirror(phase=sp.Derivative(radius**3 / 50, radius))),
        (METAL, Mirror(phase=sp.Max(0, radius - 0.5) ** 3 / 10, keeps=sp.sinc(radius) ** 2)),
    ],
    ids=["a step in incidence", "steps in radius", "element factors", "a derivative", "a maximum"],
)
def test_the_trace_confirms_ordinary_laws(surfaces, kind):
    assert shaped(*surfaces, kind=kind).residuals.worst < 1e-7


@pytest.mark.parametrize("is_described", [True, False])
def test_a_perforated_rim_is_shaped_as_if_it_were_to_be_brighter(is_described):
    keeps = Piecewise((1, radius < 0.7), (0.64, True))
    perforated = describe("mine", PointSource(), METAL, Mirror(keeps=keeps))
    kernels = generated(perforated if is_described else replace(perforated, optics=None))
    antenna = dualrefl.synthesize(report_design(), kernels=kernels)
    brighter = report_design(aperture__amplitude=lambda r: np.where(r < 0.7, 1, 1 / 0.8))
    assert antenna.sub_depth == pytest.approx(dualrefl.synthesize(brighter).sub_depth, abs=1e-10)


@pytest.mark.parametrize("solver", ["auto", "general"])
def test_a_mirror_with_a_phase_has_the_curvature_of_its_own_points(solver):
    kernels, step = laws(Mirror(phase=2 * radius**2)), 1e-4
    antenna = dualrefl.synthesize(report_design(), solver=solver, kernels=kernels)
    below, at, above = antenna.sub.z(0.05 + step * np.arange(-1, 2))
    bend = (below - 2 * at + above) / step**2 / (1 + ((above - below) / (2 * step)) ** 2) ** 1.5
    assert antenna.sub.curvature(0.05) == pytest.approx(bend, abs=1e-4)
    assert antenna.sub_bend.least_radius == pytest.approx(0.08723, abs=1e-5)


@pytest.mark.parametrize(
    ("surfaces", "words"),
    [
        ((METAL, Mirror(phase=sp.Mod(radius**2 / 10, 0.03))), r"by -0.03 m at radius 0.5477 m"),
        ((METAL, Mirror(phase=sqrt(0.5 - radius**2) / 10)), r"no real value at radius 0\.7"),
        ((Mirror(keeps=1 / cos(incidence)), METAL), r"keeps 1\.7\d* of the power"),
        ((Mirror(keeps=1 - 2 * incidence), METAL), r"keeps -0\.\d* of the power"),
        (
            (Mirror(keeps=sqrt(1 - 4 * sin(incidence) ** 2)), METAL),
            r"no real share.* 30\.\d degrees",
        ),
        ((Mirror(keeps=lambda r: 1 - r), METAL), "SymPy expression.*not a function"),
        ((Mirror(phase=sp.Integral(sin(x2p), (x2p, 0, radius))), METAL), r"radius\)\) in closed"),
    ],
)
def test_a_surface_that_cannot_be_is_refused_with_the_cause(surfaces, words):
    with pytest.raises((dualrefl.InputError, FormulationError), match=words):
        shaped(*surfaces)


@pytest.mark.parametrize(
    ("mapping", "miss"),
    [(Eq(x2p, 2.1 * sin(theta1)), 0.05), (Eq(d(x2p), 2.1 * d(theta1)), 2.1 * np.pi / 6 - 1)],
)
def test_a_mapping_that_misses_the_rim_says_by_how_much(mapping, miss):
    with pytest.raises(dualrefl.ImpossibleDesignError, match=f"miss by about {miss:.3g} m"):
        dualrefl.synthesize(report_design(), kernels=laws(mapping=mapping))


def test_a_weak_lens_is_told_how_far_it_falls_short():
    with pytest.raises(dualrefl.ImpossibleDesignError, match="step in the index") as refusal:
        shaped(Refractor(1.05), Refractor(1), **LENS_SHAPE)
    # The rim ray arrives at 30 degrees, and crosses the rim's thickness to the second rim.
    inside = np.degrees(np.arctan2(1 - 0.9, 2.2 - 0.9 / np.tan(np.pi / 6)))
    excess = float(re.search(r"at least (\S+) degrees", str(refusal.value))[1])
    assert excess == pytest.approx(30 - inside - np.degrees(np.arccos(1 / 1.05)), abs=0.02)


def test_a_parameter_may_be_any_real_number(tmp_path):
    (tmp_path / "mine.py").write_text(
        "import numpy, sympy\n"
        "from dualrefl_derivations.description import Mirror, PointSource\n"
        "from dualrefl_derivations.laws import describe\n"
        "a, b = sympy.symbols('a b')\n"
        "given = {a: sympy.pi / 4, b: numpy.int64(2)}\n"
        "FORMULATION = describe('mine', PointSource(), Mirror(keeps=a / b), Mirror(), "
        "parameters=given)\n"
    )
    assert generated(load_formulation(tmp_path / "mine.py")).parameters == {"a": np.pi / 4, "b": 2}

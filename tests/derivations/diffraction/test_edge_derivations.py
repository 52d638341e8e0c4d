"""The edge derivations against the wave equation, the report, and 40-digit differentiation."""

from functools import cache

import mpmath
import pytest
import sympy
from sympy import I, cos, pi, sqrt

from dualrefl_derivations.diffraction import edge_rays, half_plane, phasors, rim, ring, two_edges
from dualrefl_derivations.diffraction.notation import Gamma2, incidence, k, phi
from dualrefl_derivations.symbols import theta1, theta2


@pytest.fixture(autouse=True)
def forty_digits():
    with mpmath.workdps(40):
        yield


@cache
def compiled(derivation):
    """The steps as one mpmath function, from named inputs to all named results."""
    stages = []
    for symbol, expression in derivation().items():
        needs = sorted(expression.free_symbols, key=str)
        stages.append((str(symbol), needs, sympy.lambdify(needs, expression, "mpmath")))

    def evaluate(**given):
        known = {name: mpmath.mpmathify(value) for name, value in given.items()}
        for name, needs, function in stages:
            known[name] = function(*(known[str(need)] for need in needs))
        return known

    return evaluate


def test_sommerfelds_term_obeys_the_wave_equation_exactly():
    r, v = half_plane.r, half_plane.sommerfeld(2 * phi)
    laplacian = (r * v.diff(r)).diff(r) / r + v.diff(phi, 2) / (2 * r) ** 2
    tangent = sympy.Symbol("tangent", real=True)
    remainder = (laplacian + k**2 * v).replace(sympy.exp, lambda z: sympy.exp(z.expand(trig=True)))
    halves = {
        cos(phi): (1 - tangent**2) / (1 + tangent**2),
        sympy.sin(phi): 2 * tangent / (1 + tangent**2),
    }
    assert sympy.factor(sympy.expand_trig(remainder).subs(halves)) == 0


def test_kellers_coefficient_is_the_reports():
    printed = -(1 + I) / (4 * sqrt(pi * k)) / cos(half_plane.angle / 2)  # (3.6)
    assert (half_plane.keller_coefficient() / printed).expand(complex=True).simplify() == 1


def test_the_half_planes_angles_give_the_arguments_of_the_reports_secants():
    angles = rim.half_plane_angles()
    assert angles[phi] - angles[incidence] == Gamma2 + theta1  # (3.29)
    assert angles[phi] + angles[incidence] == pi + Gamma2 - theta2  # (3.31)


def test_the_co_polar_part_is_the_reports_and_no_power_is_lost_to_the_basis():
    assert ring.against_incident()[0] == ring.A - ring.B * cos(2 * ring.delta)  # (3.20)
    first, second = ring.against_incident(), ring.against_reflected()
    assert (sum(part**2 for part in first) - sum(part**2 for part in second)).simplify() == 0


def mirror(x3, start=(0, 1.7)):
    """A ray by way of a main reflector that is no parabola."""

    def height(x):
        return x**2 / 24 - 4 + mpmath.sin(x) / 50

    z3, slope, bend, bend_slope = mpmath.diffs(height, x3, 3)
    return compiled(edge_rays.trace)(
        x0=start[0], z0=start[1], x3=x3, z3=z3, slope=slope, bend=bend, bend_slope=bend_slope
    )


def chain(x3, axial, signeg):
    """Everything of the report's model, as a function of where the ray meets the mirror."""
    ray = mirror(x3)
    fixed = {"k": 7, "axial": axial, "x1m": 1, "rho2m": 9, "plateau": 12, "nu": 1.7}
    direction = ray["Gamma2"]
    angles = {"phi1": 1.1 + direction, "phi2": 1.1 - direction, "incidence": 0.6, "delta": 0.3}
    sources = {"weight1": 1, "weight2": signeg, "amplitude": 0.2, "psi_m": 2}
    far = compiled(two_edges.far_field)(Gamma2=direction, **fixed, **angles, **sources)
    found = compiled(two_edges.true_rays)(**ray | far)
    found = compiled(two_edges.in_the_aperture)(**found)
    x = found["x2p"]
    optics = {"I3p": 1 / (x**2 + 900), "I3p_slope": -2 * x / (x**2 + 900) ** 2}
    return compiled(phasors.difference)(
        **found | optics, Cp=x**2 / 99, theta3=mpmath.asin(2 * x / 99)
    )


@pytest.mark.parametrize(
    ("x3", "axial", "signeg"),
    [(2.3, 1, 1), (-3.1, 1, -1), (5.9, 0, 1), (9.9, 1, 0)],
    ids=["two edges", "odd, across the axis", "cylinder", "plateau"],
)
def test_every_derivative_agrees_with_a_numerical_one(x3, axial, signeg):
    step = mpmath.mpf(10) ** -13
    behind, here, ahead = (chain(mpmath.mpf(x3) + n * step, axial, signeg) for n in (-1, 0, 1))
    derivatives = {
        "pace": ("x2p", "x3"),
        "spread": ("x2p", "Gamma2"),
        "spread_rate": ("spread", "Gamma2"),
        "path_rate": ("path", "Gamma2"),
        "Jp_rate": ("Jp", "Gamma2"),
        "R_rate": ("R", "Gamma2"),
        "R_bend": ("R_rate", "Gamma2"),
        "gamma2_rate": ("gamma2", "Gamma2"),
        "I3e_slope": ("I3e", "x2p"),
        "Ce_slope": ("Ce", "x2p"),
        "C_slope": ("C", "x2p"),
    }
    assert (abs(here["B1"]) == 12) == (x3 == 9.9)
    for name, (of, by) in derivatives.items():
        numerical = (ahead[of] - behind[of]) / (ahead[by] - behind[by])
        assert abs(here[name] / numerical - 1) < 1e-20, name


def test_sway_is_how_far_a_parallel_ray_lands():
    here, step = mirror(mpmath.mpf(4)), mpmath.mpf(10) ** -18
    start = step * mpmath.cos(here["Gamma2"]), 1.7 + step * mpmath.sin(here["Gamma2"])
    x3 = mpmath.findroot(lambda x: mirror(x, start)["Gamma2"] - here["Gamma2"], 4)
    assert abs((mirror(x3, start)["x2p"] - here["x2p"]) / step - here["sway"]) < 1e-15


def test_the_reflected_curvature_is_coddingtons():
    given = {"theta1": 0.5, "r1": 2, "alpha_slope": 0.25, "slope": 0.375, "curvature": 0.75}
    found = compiled(rim.wavefronts)(**given)
    radius = 2 - mpmath.sin(0.5) / 4  # (3.9a), (3.9b)
    expected = 1 / radius + 1.5 / mpmath.cos(0.5 + mpmath.atan(0.375))
    assert abs(found["reflected_curvature"] - expected) < 1e-35

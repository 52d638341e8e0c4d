"""The derived equations, against forms worked out separately."""

from sympy import cos, sin, sqrt, tan

from dualrefl_derivations.algebra import reduced
from dualrefl_derivations.laws import AXIAL, CYLINDRICAL
from dualrefl_derivations.optics.half_angles import in_half_angles
from dualrefl_derivations.optics.synthesis import L, derive
from dualrefl_derivations.symbols import I1, I3, alpha, beta_slope, r1, t, theta1, w, x2p

#: The tangent of the angle of incidence on the subreflector.
TAN_I = ((t - w) * (L - 2 * r1) + (t + w) * alpha + (1 - t * w) * x2p) / (
    (1 + t * w) * L + (1 - t * w) * alpha - (t + w) * x2p
)
RATE = in_half_angles((r1 + beta_slope * sin(theta1)) * TAN_I + beta_slope * cos(theta1))


def test_the_riccati_form():
    a0, a1, a2 = derive(AXIAL).riccati
    assert reduced(a0 + a1 * r1 + a2 * r1**2 - RATE) == 0


def test_the_linear_form():
    p, q = derive(AXIAL).linear
    assert reduced(p / r1 + q + TAN_I / r1) == 0


def test_the_energy_equations():
    assert derive(AXIAL).f_theta1 == I3 * x2p / (I1 * sin(theta1))
    assert derive(AXIAL).f_theta1_on_axis == sqrt(I3 / I1)
    assert derive(CYLINDRICAL).f_theta1 == I3 / I1
    assert derive(CYLINDRICAL).f_theta1_on_axis is None


def test_half_angles_decide_what_simplify_cannot():
    assert reduced(in_half_angles(tan(theta1 / 2) - sin(theta1) / (1 + cos(theta1)))) == 0
    assert reduced(in_half_angles(tan(theta1 / 2) - sin(theta1) / (1 - cos(theta1)))) != 0

"""Chapter 3, Sections III G to J: the edge field's wavefront, and the rays normal to it."""

from functools import cache

from sympy import Eq, I, atan, cos, cot, exp, pi, sec, sin, sqrt, symbols, tan

from dualrefl_derivations.algebra import change
from dualrefl_derivations.claims.derived.ray_family import solved
from dualrefl_derivations.claims.diffraction.rim_field import G_1m, G_Ae, I1m, amplitude1m
from dualrefl_derivations.claims.diffraction.symbols import (
    Ce0,
    Gamma2,
    Je,
    Jp,
    R,
    d,
    equal,
    gamma2,
    k,
    notation,
    nu,
    psi_m,
    rate,
    x1m,
)
from dualrefl_derivations.claims.diffraction.two_edges import (
    POWER,
    RING_FACTOR,
    Z1,
    Z2,
    G_e,
    N_e,
    both_edges,
    signeg,
)
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting, Step, Verdict
from dualrefl_derivations.proofs.deciding import decide, resting_on
from dualrefl_derivations.proofs.notation import equations
from dualrefl_derivations.symbols import I1, alpha, beta, rho2, theta1, theta2, x1, x2, y1, y2

xi, zeta, Y1, Y2, Delta2, eta, d_e = symbols("xi zeta Y1 Y2 Delta2 eta d_e", real=True)

claims = Claims(notation())

XI = equal(xi, k * x1m * sin(Gamma2))
ZETA = equal(zeta, k * (R + psi_m) + pi / 4)
SUM_AND_DIFFERENCE = [equal(Y1, Z1 + signeg * Z2), equal(Y2, -Z1 + signeg * Z2)]
SHORTHAND = Setting({one.lhs: one.rhs for one in (XI, ZETA, *SUM_AND_DIFFERENCE)})
FRONT = equal(R, -psi_m - pi / (4 * k) - atan(Y2 / Y1 * tan(xi)) / k)

claims.definition("3.40", "Half the phase between the two edges", XI)
claims.definition("3.40a", "The phase that they share", ZETA)
claims.definition("3.40b", "Their sum and their difference", SUM_AND_DIFFERENCE)

_real = Y1 * cos(zeta) * cos(xi) - Y2 * sin(zeta) * sin(xi)
_imaginary = Y1 * sin(zeta) * cos(xi) + Y2 * sin(xi) * cos(zeta)
_size = amplitude1m * G_1m * G_Ae * sqrt(2) / (4 * sqrt(pi))
IN_PARTS = equal(N_e, -_size * (_real + I * _imaginary))

claims.identity(
    "3.real-and-imaginary",
    "The edge field's real and imaginary parts",
    equal(N_e, _size * (_real + I * _imaginary)),
    both_edges,
    SHORTHAND,
    corrected=IN_PARTS,
    note="The unnumbered equation after (3.40b) drops the minus sign of (3.37). (3.41) fixes the "
    "phase only to within 180 deg, so it is not affected.",
)


@claims.add(
    "3.41",
    "A wavefront of the edge field",
    FRONT,
    note="Each branch of the arctangent gives one, half a wavelength from the last.",
)
def wavefront(laws: Formulation, printed: Eq) -> Verdict:
    real = equal(_imaginary, 0)
    on_front = Setting(
        {zeta: ZETA.rhs, printed.lhs: printed.rhs},
        steps=(Step("At that distance the imaginary part vanishes.", real),),
    )
    return resting_on(decide(real, on_front), decide(IN_PARTS, both_edges(laws) | SHORTHAND))


@cache
def normal_ray(laws: Formulation) -> Setting:
    """The curve R(Gamma2), and the ray that leaves the axis to meet it at a right angle."""
    point = {x1: R * sin(Gamma2), y1: R * cos(Gamma2)}
    changes = {d(name): change(at, {R: d(R), Gamma2: d(Gamma2)}) for name, at in point.items()}
    # The path is constant along a wavefront, so the ray has no component along it.
    normal = equal(sin(gamma2) * d(x1) + cos(gamma2) * d(y1), 0)
    slope = solved([normal], [d(R)], changes)
    ends = {x1: 0, y1: nu - d_e, x2: point[x1], y2: point[y1] - nu, alpha: 0, beta: nu}
    leg = [law.xreplace(ends | {rho2: -Ce0, theta2: gamma2}) for law in laws.geometry[2:4]]
    tube = laws.energy.lhs
    by_angle = [
        tube.xreplace({I1: power, theta1: angle, d(theta1): d(angle)})
        for power, angle in ((Jp, Gamma2), (Je, gamma2))
    ]
    bend = slope[d(R)]
    second = change(bend, {name: d(name) for name in (R, Gamma2, gamma2)})
    return Setting(
        point
        | changes
        | slope
        | solved(leg, [Ce0, d_e])
        | solved([equal(*by_angle)], [Je])
        | {d(d(R)): second, Delta2: pi / 2 - Gamma2, d(Delta2): -d(Gamma2), eta: gamma2},
        steps=(
            Step("A point of the wavefront, from the centre of the rim.", *equations(point)),
            Step("The ray is normal to the wavefront.", normal),
            Step("It crosses the axis d_e in front of the aperture, a path -Ce0 earlier.", *leg),
            Step("Either angle measures the same tube of power.", equal(*by_angle)),
        ),
    )


claims.identity(
    "3.42",
    "The complement of Gamma2",
    [equal(Gamma2, pi / 2 - Delta2), equal(tan(Delta2), cot(Gamma2))],
    normal_ray,
)
claims.definition("3.42a", "The wavefront's tilt is the ray's angle", equal(eta, gamma2))
claims.identity(
    "3.42b",
    "A step along the wavefront",
    [
        equal(d(y1), d(R) * sin(Delta2) + R * cos(Delta2) * d(Delta2)),
        equal(d(x1), d(R) * cos(Delta2) - R * sin(Delta2) * d(Delta2)),
    ],
    normal_ray,
)
claims.identity("3.42c", "Slope of the wavefront", equal(rate(y1, x1), -tan(eta)), normal_ray)

RAY_ANGLE = equal(tan(gamma2), (tan(Gamma2) - rate(R) / R) / (1 + tan(Gamma2) * rate(R) / R))
claims.identity(
    "3.43",
    "Direction of the edge ray",
    RAY_ANGLE,
    normal_ray,
)
claims.definition("3.43a", "Its inverse, found numerically", "Gamma2 = Gamma2(gamma2)")


def front_slope(_: Formulation) -> Setting:
    """Along a wavefront the field's phase does not change."""
    field = exp(I * k * R) * (Y1 * cos(xi) + I * Y2 * sin(xi))
    growth = change(field, {name: d(name) for name in (R, Y1, Y2, xi)}) / field
    turning = growth - growth.subs(I, -I)
    value = -turning.subs(d(R), 0) / turning.diff(d(R))
    step = Step("Along a wavefront, the change in the logarithm of this field is real.", field)
    return Setting({d(R): value}, steps=(step,))


_scale = -1 / (k * (1 + Y2**2 / Y1**2 * tan(xi) ** 2))
_last = Y2 * sec(xi) ** 2 / Y1 * rate(xi)
FRONT_SLOPE = equal(
    rate(R), _scale * (-rate(Y1) * Y2 * tan(xi) / Y1**2 + rate(Y2) * tan(xi) / Y1 + _last)
)
claims.identity(
    "3.44",
    "Slope of the wavefront's distance",
    equal(rate(R), _scale * (-Y1 * Y2 * tan(xi) / Y2**2 + Y2 * tan(xi) / Y1 + _last)),
    front_slope,
    corrected=FRONT_SLOPE,
    note="The primes are lost, and the first denominator is Y1^2.",
)
claims.identity(
    "3.45",
    "Where the edge ray crosses the axis",
    equal(d_e, nu + sin(Gamma2 + gamma2) / sin(gamma2) * R),
    normal_ray,
    corrected=equal(d_e, nu + sin(Gamma2 - gamma2) / sin(gamma2) * R),
    note="The law of sines, printed just above it, gives the difference of the angles.",
)
claims.identity(
    "3.46", "The path at that crossing", equal(Ce0, -sin(Gamma2) / sin(gamma2) * R), normal_ray
)
claims.identity(
    "3.47",
    "Power per unit solid angle of the rays",
    equal(Je, sin(Gamma2) / sin(gamma2) / rate(gamma2) * Jp),
    normal_ray,
)


_curving = d(d(R)) / d(Gamma2) ** 2
claims.identity(
    "3.48",
    "Turning of the edge ray",
    equal(rate(gamma2), 1 - (R * _curving - rate(R) ** 2) / (R**2 + rate(R) ** 2)),
    normal_ray,
    words="dgamma2/dGamma2 can be evaluated from (3.43)",
    note="The report does not give the result.",
)


def power_slope(_: Formulation) -> Setting:
    power = POWER.rhs.subs(G_e**2, RING_FACTOR.rhs)
    power = power.subs(XI.rhs, xi).subs([(one.rhs, one.lhs) for one in SUM_AND_DIFFERENCE])
    growth = change(power, {name: d(name) for name in (Gamma2, Y1, Y2, xi)})
    return Setting(
        {Jp: power, d(Jp): growth, G_e: sqrt(RING_FACTOR.rhs)},
        steps=(Step("Differentiate (3.39), with (3.39a).", equal(Jp, power)),),
    )


_level = G_e**2 * I1m * G_1m**2 / (4 * pi)
_swelling = Y1 * rate(Y1) * cos(xi) ** 2 + Y2 * rate(Y2) * sin(xi) ** 2
_beating = sin(xi) * cos(xi) * rate(xi)
claims.identity(
    "5.11",
    "Slope of the edge field's power",
    equal(rate(Jp), _level * (_swelling + (Y2**2 - Y1**2) * _beating)),
    power_slope,
    corrected=equal(
        rate(Jp), _level * (_swelling + (Y2**2 - Y1**2) * _beating) - Jp * G_e**2 * cos(Gamma2)
    ),
    note="The slope of G_e^2 is left out.",
)

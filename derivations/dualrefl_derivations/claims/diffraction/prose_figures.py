"""Chapters 3 and 5: what the prose says of Standard Set 1, where it has a closed form.

The figures that need a numerical run of the field belong to ``dualrefl reproduce``.
"""

import mpmath
from sympy import Expr, Rational, Symbol, asin, lambdify, pi, sin, sqrt

from dualrefl_derivations.claims.diffraction import edge_ray_paths, phasors
from dualrefl_derivations.claims.diffraction.rim_field import PLATEAU
from dualrefl_derivations.claims.diffraction.standard_set import (
    aperture_fields,
    edge,
    edge_ray,
    optics,
    rim_direction,
    standard,
)
from dualrefl_derivations.claims.diffraction.symbols import (
    Ce,
    Gamma2,
    R,
    d,
    equal,
    f2,
    gamma3,
    k,
    notation,
    nu,
    psi_m,
    rate,
    rho2m,
    rho4,
    rho5,
    theta2m,
    x1m,
    x2m,
)
from dualrefl_derivations.claims.diffraction.two_edges import (
    NEAR,
    NEAR_BRACKET,
    Z1,
    Z2,
    N_e,
    far_distance,
)
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting, Status, Step, Verdict
from dualrefl_derivations.proofs.deciding import approximation, checked, decide, quoted, with_value
from dualrefl_derivations.symbols import Cp, x2

Gamma2m = Symbol("Gamma2m", real=True)
claims = Claims(notation(Gamma2m=r"\Gamma_{2m}"))

#: Where the far edge is hidden, the wavefront is the near edge's alone.
_FRONT_SLOPE = -far_distance(NEAR).diff(Gamma2)


def _degrees(angle: Expr) -> Expr:
    return angle * 180 / pi


def _at_the_lobe(laws: Formulation, quantity: Expr) -> Expr:
    put = edge_ray(laws).put
    return put(quantity).subs(Gamma2, put(theta2m))


@claims.add(
    "3.15d",
    "The direction of the main reflector's rim",
    equal(Gamma2m, theta2m),
    Status.APPROXIMATION,
)
def rim_seen_from_the_centre(laws: Formulation) -> Verdict:
    error = _degrees(rim_direction(laws) - standard(laws).put(theta2m))
    return approximation("the parallax of the rim (in degrees, Standard Set 1)", error, at_most=1.1)


@claims.add(
    "3.94",
    "The theorem of Malus for the edge rays",
    equal(rate(Ce, x2), sin(gamma3)),
    Status.APPROXIMATION,
    note="It is exact for the true rays, but (3.85) gives gamma3 for a ray from the centre of the "
    "rim. At the lobe the dropped term cancels nearly all of the one that is kept.",
)
def malus(laws: Formulation) -> Verdict:
    whole = equal(rate(Ce, x2), sin(gamma3) - rate(R, x2))
    exact = decide(
        whole, edge_ray_paths.paraboloid(laws) | Setting(steps=(Step("Exactly:", whole),))
    )
    size = _at_the_lobe(laws, _FRONT_SLOPE / rate(x2) / sin(gamma3))
    dropped = "dR/dx2 (as a fraction of sin(gamma3), at the lobe of Standard Set 1)"
    return approximation(dropped, size, at_most=1.1, exact=exact)


@claims.add("3.standard-set", "The depth of Standard Set 1", equal(nu, sqrt(3)))
def set_is_consistent(laws: Formulation) -> Verdict:
    return with_value(decide(equal(nu, sqrt(3)), standard(laws)), standard(laws).put(nu**2))


@claims.add(
    "3.focal-ratio", "f/D of Standard Set 1", "A little greater than 0.3", Status.APPROXIMATION
)
def focal_ratio(laws: Formulation) -> Verdict:
    return quoted("0.30", standard(laws).put(f2 / (2 * x2m)), steps=standard(laws).steps)


def _wavelengths_across(wavenumber: Expr) -> Expr:
    return 2 * wavenumber / (2 * pi)


@claims.add(
    "3.strip-width",
    "Width in wavelengths of the strip with k = 8",
    "1.6",
    Status.REFUTED,
    note="With a half width of 1, as for every other reflector in the report, it is 2.55.",
)
def strip_width(_: Formulation) -> Verdict:
    return quoted("1.6", _wavelengths_across(8))


@claims.add("5.diameter", "k = n pi makes the subreflector n wavelengths across", "With x1m = 1")
def diameter(laws: Formulation) -> Verdict:
    n = Symbol("n", positive=True)
    return decide(equal(x1m * _wavelengths_across(n * pi), n), standard(laws))


@claims.add(
    "3.lobe-height",
    "The lobe's height does not change with frequency",
    "The plateau's part of the aperture field is independent of k",
)
def lobe_height(laws: Formulation) -> Verdict:
    setting = aperture_fields(laws)
    height = setting.put(N_e * PLATEAU).subs({Z1: 1, Z2: 0, Gamma2: setting.put(theta2m)})
    power = height * height.conjugate()
    tenfold = sqrt(power.subs(k, 20 * pi) / power.subs(k, 2 * pi))
    return with_value(decide(equal(power.subs(k, 2 * k), power)), abs(tenfold.evalf(30)))


@claims.add(
    "3.lobe-area",
    "The outer tenth of the radius, as a part of the area",
    "About 20 %",
    Status.APPROXIMATION,
)
def lobe_area(_: Formulation) -> Verdict:
    return quoted("0.2", 1 - Rational(9, 10) ** 2)


@claims.add(
    "5.rim-adjustment",
    "Moving the main rim by a fraction of a wavelength brings the two fields into line there",
    equal(sin(k * (Ce - Cp)), 0),
    Status.REFUTED,
    note="Both fields reach the rim from the edge, along the same line, so the rim's place hardly "
    "matters: they stay about 45 deg apart. The adjustment can work only if one of the two is "
    "left as it was for the old rim.",
    meant="it defines OPTION = -1",
)
def rim_adjustment(laws: Formulation) -> Verdict:
    reach = sqrt(x2m**2 + nu**2)
    front = -psi_m - pi / (4 * k) - (far_distance(NEAR) - R)
    setting = Setting(
        {
            Ce: edge_ray_paths.PATH.rhs.subs({rho4: reach, rho5: 0, R: front}),
            Cp: psi_m + rho2m,
            sin(Gamma2): x2m / reach,
            rho2m: sqrt((x2m - x1m) ** 2 + nu**2),
        },
        ranges={k: (6.25, 6.25), x1m: (1, 1), nu: (1.75, 1.75), x2m: (9.5, 10.5)},
        steps=(Step("At the rim only the near edge is seen, so (3.41) is this.", equal(R, front)),),
    )
    shortfall = (x1m * nu / reach) ** 2 / (rho2m + reach - x1m * sin(Gamma2))
    corrected = equal(k * (Ce - Cp), pi / 4 - k * shortfall)
    verdict = decide(equal(sin(k * (Ce - Cp)), 0), setting, corrected=corrected)
    apart = standard(laws).put(setting.put(corrected.rhs)).subs(k, 2 * pi)
    return with_value(verdict, _degrees(apart))


@claims.add(
    "3.plateau-width", "The plateau is narrow", "Usually less than 1 or 2 deg", Status.CHECKED
)
def plateau_width(laws: Formulation) -> Verdict:
    width = _degrees(aperture_fields(laws).put(2 * asin(1 / PLATEAU)).subs(k, 2 * pi))
    what = "its width in degrees at the lowest frequency, k = 2 pi"
    return with_value(checked(what, width, at_most=2, steps=standard(laws).steps), width)


@claims.add(
    "3.monotonic",
    "The edge rays do not cross before the aperture",
    "Gamma2 is a monotonic function of x2'",
    Status.CHECKED,
)
def monotonic(laws: Formulation) -> Verdict:
    spread = lambdify(Gamma2, edge_ray(laws).put(d(x2)), "mpmath", cse=True)
    least = float(min(map(spread, mpmath.linspace(0.001, float(rim_direction(laws)), 101))))
    what = f"the least dx2/dGamma2 of 101 rays is {least:.3g}; its shortfall from 0"
    return checked(what, min(least, 0), at_most=0, steps=standard(laws).steps)


@claims.add(
    "5.42",
    "The spreading of the new edge rays, by a finite difference",
    "dx2n'/dGamma2n is taken between neighbouring rays, 0.05 apart in x2'",
    Status.APPROXIMATION,
    note="It is measured on the uncorrected parabola.",
)
def finite_difference(laws: Formulation) -> Verdict:
    radius, angle = lambdify(Gamma2, edge_ray(laws).put(x2), "mpmath", cse=True), mpmath.mpf(1.37)
    neighbour = mpmath.findroot(lambda other: radius(other) - radius(angle) - 0.05, angle + 0.005)
    error = 0.05 / (neighbour - angle) / mpmath.diff(radius, angle) - 1
    dropped = "the curvature of x2(Gamma2) (relative error at the lobe of Standard Set 1)"
    return approximation(dropped, error, at_most=0.01)


@claims.add(
    "5.smooth-optics",
    "The optics field is smooth beside the edge field",
    "(5.8) leaves out the slope of the optics field",
    Status.APPROXIMATION,
)
def smooth_optics(laws: Formulation) -> Verdict:
    near_edge = aperture_fields(laws) | Setting({Z1: NEAR_BRACKET.rhs, Z2: 0, k: 2 * pi})

    def relative_slope(field: Symbol) -> mpmath.mpf:
        at = lambdify(Gamma2, near_edge.put(field), "mpmath", cse=True)
        return mpmath.diff(lambda angle: mpmath.log(abs(at(angle))), 1.3)

    dropped = "that slope (as a fraction of the term kept, at x2' = 9 and k = 2 pi)"
    exact = decide(phasors.RATIO_SLOPE, phasors.slopes(laws))
    size = relative_slope(optics) / relative_slope(edge)
    return approximation(dropped, size, at_most=0.3, exact=exact)

"""Chapters 3 and 5: what the prose says of Standard Set 1, where it has a closed form.

The figures that need a numerical run of the field belong to ``dualrefl reproduce``.
"""

import mpmath
from sympy import Eq, Expr, Ge, Le, Rational, Symbol, asin, lambdify, pi, sin, sqrt, symbols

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
from dualrefl_derivations.claims.tolerances import (
    ABOUT,
    figure,
    loosely,
    observed,
    ratio,
    truncated,
)
from dualrefl_derivations.claims.unclaimed import not_claimed
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting, Status, Step, Verdict
from dualrefl_derivations.proofs.deciding import decide, with_value
from dualrefl_derivations.symbols import Cp, x2

Gamma2m, x2_next, Gamma2_next = symbols("Gamma2m x2_next Gamma2_next", real=True)
n, width, fraction, power_ratio = symbols("n width fraction ratio", positive=True)
claims = Claims(
    notation(
        Gamma2m=r"\Gamma_{2m}",
        x2_next="x_{2LS}",
        Gamma2_next=r"\Gamma_{2LS}",
        width=r"\text{width}",
        optics=r"\mathcal{J}_{3p}",
        edge=r"\mathcal{J}_{3e}",
    )
)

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
def rim_seen_from_the_centre(laws: Formulation, printed: Eq) -> Verdict:
    rim = standard(laws) | Setting({Gamma2m: rim_direction(laws)})
    error = _degrees(rim.put(printed.lhs - printed.rhs))
    dropped = "the parallax of the rim (in degrees, Standard Set 1)"
    return loosely(ABOUT, [ratio(printed, rim)], dropped, error)


@claims.add(
    "3.94",
    "The theorem of Malus for the edge rays",
    equal(rate(Ce, x2), sin(gamma3)),
    Status.APPROXIMATION,
    note="It is exact for the true rays, but (3.85) gives gamma3 for a ray from the centre of the "
    "rim. At the lobe the dropped term cancels nearly all of the one that is kept.",
)
def malus(laws: Formulation, printed: Eq) -> Verdict:
    whole = equal(printed.lhs, printed.rhs - rate(R, x2))
    exact = decide(
        whole, edge_ray_paths.paraboloid(laws) | Setting(steps=(Step("Exactly:", whole),))
    )
    size = _at_the_lobe(laws, _FRONT_SLOPE / rate(x2) / sin(gamma3))
    dropped = "dR/dx2 (as a fraction of sin(gamma3), at the lobe of Standard Set 1)"
    return truncated(dropped, size, exact)


@claims.add("3.standard-set", "The depth of Standard Set 1", equal(nu, sqrt(3)))
def set_is_consistent(laws: Formulation, printed: Eq) -> Verdict:
    return with_value(decide(printed, standard(laws)), standard(laws).put(nu**2))


@claims.add(
    "3.focal-ratio",
    "f/D of Standard Set 1",
    equal(f2 / (2 * x2m), 0.3),
    Status.APPROXIMATION,
    words="A little greater than 0.3",
)
def focal_ratio(laws: Formulation, printed: Eq) -> Verdict:
    return figure(printed, standard(laws))


_IN_WAVELENGTHS = Setting({width: 2 * x1m * k / (2 * pi)})


@claims.add(
    "3.strip-width",
    "Width in wavelengths of the strip with k = 8",
    equal(width, 1.6),
    Status.REFUTED,
    words="Approximately 1.6 wavelengths",
    note="With a half width of 1, as for every other reflector in the report, it is 2.55.",
)
def strip_width(_: Formulation, printed: Eq) -> Verdict:
    return figure(printed, _IN_WAVELENGTHS | Setting({k: 8, x1m: 1}), ABOUT)


claims.identity(
    "5.diameter",
    "k = n pi makes the subreflector n wavelengths across",
    equal(width, n),
    standard,
    _IN_WAVELENGTHS,
    Setting({k: n * pi}),
)


@claims.add(
    "3.lobe-height",
    "The lobe's height does not change with frequency",
    equal(power_ratio, 1),
    words="The plateau's part of the aperture field is independent of k",
    note="The ratio is of its power at 2k to that at k.",
)
def lobe_height(laws: Formulation, printed: Eq) -> Verdict:
    setting = aperture_fields(laws)
    height = setting.put(N_e * PLATEAU).subs({Z1: 1, Z2: 0, Gamma2: setting.put(theta2m)})
    power = height * height.conjugate()
    tenfold = sqrt(power.subs(k, 20 * pi) / power.subs(k, 2 * pi))
    doubled = Setting({power_ratio: power.subs(k, 2 * k) / power})
    return with_value(decide(printed, doubled), abs(tenfold.evalf(30)))


@claims.add(
    "3.lobe-area",
    "The outer tenth of the radius, as a part of the area",
    equal(fraction, 0.2),
    Status.APPROXIMATION,
    words="Approximately 20 %",
)
def lobe_area(_: Formulation, printed: Eq) -> Verdict:
    return figure(printed, Setting({fraction: 1 - Rational(9, 10) ** 2}), ABOUT)


@claims.add(
    "5.rim-adjustment",
    "Moving the main rim, with both fields recomputed, brings the two into line there",
    equal(sin(k * (Ce - Cp)), 0),
    Status.NOT_CLAIMED,
    note="This is our reading of OPTION = -1, whose aim the report gives, but not its rule. Both "
    "fields reach the rim along the same line, so they stay about 45 deg apart; Chapter 3 itself "
    "says that moving a boundary does not alter their relative phase. The adjustment can work if "
    "one of the two is left as it was for the old rim.",
)
def rim_adjustment(laws: Formulation, printed: Eq) -> Verdict:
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
    verdict = not_claimed(decide(printed, setting, corrected=corrected))
    apart = standard(laws).put(setting.put(corrected.rhs)).subs(k, 2 * pi)
    return with_value(verdict, _degrees(apart))


@claims.add(
    "3.plateau-width",
    "The plateau is narrow",
    Le(width, 2),
    Status.CHECKED,
    words="Usually less than 1 or 2 deg",
)
def plateau_width(laws: Formulation, printed: Le) -> Verdict:
    exact = _degrees(aperture_fields(laws).put(2 * asin(1 / PLATEAU)).subs(k, 2 * pi))
    what, size = "its width in degrees at the lowest frequency, k = 2 pi", float(exact)
    return with_value(observed(printed, {width: size}, what, size, standard(laws).steps), exact)


@claims.add(
    "3.monotonic",
    "The edge rays do not cross before the aperture",
    Ge(rate(x2), 0),
    Status.CHECKED,
    words="Gamma2 is a monotonic function of x2'",
)
def monotonic(laws: Formulation, printed: Ge) -> Verdict:
    spread = lambdify(Gamma2, edge_ray(laws).put(d(x2)), "mpmath", cse=True)
    least = float(min(map(spread, mpmath.linspace(0.001, float(rim_direction(laws)), 101))))
    what = f"the least dx2/dGamma2 of 101 rays is {least:.3g}; its shortfall from 0"
    return observed(printed, {rate(x2): least}, what, max(0.0, -least), standard(laws).steps)


@claims.add(
    "5.42",
    "The spreading of the new edge rays, by a finite difference",
    equal(rate(x2), (x2_next - x2) / (Gamma2_next - Gamma2)),
    Status.APPROXIMATION,
    note="The neighbouring rays are 0.05 apart in x2'. It is measured on the uncorrected parabola.",
)
def finite_difference(laws: Formulation, printed: Eq) -> Verdict:
    radius, angle = lambdify(Gamma2, edge_ray(laws).put(x2), "mpmath", cse=True), mpmath.mpf(1.37)
    neighbour = mpmath.findroot(lambda other: radius(other) - radius(angle) - 0.05, angle + 0.005)
    rays = Setting(
        {Gamma2: angle, x2: radius(angle), Gamma2_next: neighbour, x2_next: radius(neighbour)}
        | {d(x2): mpmath.diff(radius, angle), d(Gamma2): 1}
    )
    dropped = "the curvature of x2(Gamma2) (relative error at the lobe of Standard Set 1)"
    return loosely(ABOUT, [ratio(printed, rays)], dropped)


@claims.add(
    "5.smooth-optics",
    "The optics field is smooth beside the edge field",
    equal(phasors.D_3p, rate(phasors.edge, x2) / phasors.optics),
    Status.APPROXIMATION,
    words="(5.8) leaves out the slope of the optics field",
)
def smooth_optics(laws: Formulation, printed: Eq) -> Verdict:
    near_edge = aperture_fields(laws) | Setting({Z1: NEAR_BRACKET.rhs, Z2: 0, k: 2 * pi})

    def relative_slope(field: Symbol) -> mpmath.mpf:
        at = lambdify(Gamma2, near_edge.put(field), "mpmath", cse=True)
        return mpmath.diff(lambda angle: mpmath.log(abs(at(angle))), 1.3)

    dropped = "that slope (as a fraction of the term kept, at x2' = 9 and k = 2 pi)"
    exact = decide(equal(printed.lhs, printed.rhs - phasors.DROPPED_SLOPE), phasors.slopes(laws))
    size = relative_slope(optics) / relative_slope(edge)
    return truncated(dropped, size, exact)

"""Chapter 3, Sections III A and B: the field that one point of the rim diffracts."""

from sympy import Abs, Expr, I, Matrix, cos, exp, integrate, pi, sec, sin, sqrt, symbols

from dualrefl_derivations.claims.derived.ray_family import solved
from dualrefl_derivations.claims.diffraction.half_plane import (
    HALF_ANGLES,
    F,
    U_e,
    alpha_i,
    edge_wave,
    exact_wave,
    fresnel,
    phi,
)
from dualrefl_derivations.claims.diffraction.symbols import (
    d,
    equal,
    k,
    notation,
    psi_m,
    r1m,
    rate,
    rho2m,
    theta2m,
)
from dualrefl_derivations.diffraction.half_plane import plane_wave, r
from dualrefl_derivations.laws import Formulation, feed_ray
from dualrefl_derivations.proofs import Claims, Setting, Step
from dualrefl_derivations.symbols import I1, Cp0, alpha, beta, r1, theta1, x1, y1

G_1m, G_Ae, G_rim, amplitude1m, I1m, R1, r_c = symbols(
    "G_1m G_Ae G_rim amplitude1m I1m R1 r_c", positive=True
)
R_o1, delta_p = symbols("R_o1 delta_p", real=True)
A, B, E1, N_e1, N_e2, U_e1, U_e2, U_along, U_across = symbols(
    "A B E1 N_e1 N_e2 U_e1 U_e2 U_along U_across"
)

claims = Claims(notation())


def feed_tube(laws: Formulation) -> Setting:
    end = solved(laws.geometry[:2], [x1, y1])
    point = Matrix([end[x1], alpha + beta - end[y1]])
    step = point.diff(theta1) + point.diff(alpha) * rate(alpha, theta1)
    width = step.dot(feed_ray.diff(theta1))
    return Setting(
        {R1: width, R_o1: width.subs(r1, 0)},
        steps=(Step("Neighbouring rays are R1 dtheta1 apart.", equal(R1, width)),),
    )


def feed_field(laws: Formulation) -> Setting:
    section = k * R1 * d(theta1) * k * solved(laws.geometry[:1], [x1])[x1]
    return Setting(
        {E1: sqrt(laws.energy.lhs / section) * exp(I * k * (r1 + Cp0)), r1: r},
        steps=(
            Step(
                "The power in a tube of rays is spread over its section, in units of 1/k^2.",
                equal(Abs(E1) ** 2 * section, laws.energy.lhs),
            ),
        ),
    )


claims.definition("3.9", "The feed's amplitude at the rim", equal(amplitude1m, sqrt(I1m)))
claims.identity(
    "3.9a",
    "From the axis back to the centre of curvature",
    equal(R_o1, -rate(alpha, theta1) * sin(theta1)),
    feed_tube,
)
claims.identity("3.9b", "Radius of the feed's wavefront", equal(R1, R_o1 + r1), feed_tube)
claims.definition("3.10", "The path to the rim", equal(psi_m, r1m + Cp0))
claims.identity(
    "3.38",
    "The feed's field",
    equal(E1, exp(I * k * (r1 + Cp0)) * sqrt(I1) / sqrt(k * R1 * k * r1)),
    feed_field,
)

INCIDENT = amplitude1m * G_1m * exp(I * k * psi_m)
_SCALED = "The half plane's field, scaled by the feed's field (3.38) at the rim."
claims.definition("3.11", "The field of the near edge", equal(N_e1, INCIDENT * U_e1), _SCALED)
claims.definition("3.12", "The field of the far edge", equal(N_e2, INCIDENT * U_e2), _SCALED)

_straight = G_Ae * sqrt(k * r)
#: The half plane's two edge waves, with G_Ae in the place of 1/sqrt(kr).
TWO_WAVES = HALF_ANGLES | Setting(
    {A: _straight * edge_wave(phi - alpha_i), B: _straight * edge_wave(phi + alpha_i)},
    steps=(Step("A and B are the half plane's two edge waves, with G_Ae for 1/sqrt(kr)."),),
)
COMMON = -(1 + I) / (4 * sqrt(pi)) * G_Ae * exp(I * k * r)

claims.identity(
    "3.14",
    "The wave that ends the incident field",
    equal(A, COMMON * sec((phi - alpha_i) / 2)),
    TWO_WAVES,
)
claims.identity(
    "3.15",
    "The wave that ends the reflected field",
    equal(B, COMMON * sec((phi + alpha_i) / 2)),
    TWO_WAVES,
)

_lead = sqrt(2 * pi) / G_Ae * exp(-I * k * r * (1 + cos(phi + alpha_i)))
_integral = F(2 / sqrt(pi) / G_Ae * cos((phi + alpha_i) / 2))
_fresnel_term = sqrt(2) * exp(-I * pi / 4) * _integral


def exact_b(_: Formulation) -> Setting:
    wave = exact_wave(phi + alpha_i) - plane_wave(phi + alpha_i)
    values = {B: wave, G_Ae: 1 / sqrt(k * r), _integral: fresnel(*_integral.args)}
    return Setting(values, meaning=("A straight edge",))


claims.identity(
    "3.15a",
    "That wave near the reflection boundary",
    equal(B, COMMON * (_lead + exp(3 * I * pi / 4)) * _fresnel_term),
    HALF_ANGLES,
    exact_b,
    corrected=equal(B, COMMON * _lead * exp(3 * I * pi / 4) * (_fresnel_term - 1)),
    note="F is the Fresnel integral of (3.8). A dot has become a plus, and the -1 is lost. The "
    "form does not carry over to a ring, for its phases cancel only where G_Ae^2 = 1/(kr).",
)
claims.unreadable(
    "3.15b",
    "The same at the main reflector's rim",
    "It was (3.15a) with rho2m for r in the bracket.",
)
RIM_SPREADING = equal(1 / G_rim, sqrt(k**2 * rho2m**2 * sin(Abs(theta2m))))
#: What replaces the secant in B near the reflection boundary.
PLATEAU = sqrt(2 * pi) / G_rim
claims.definition(
    "3.15c",
    "The spreading at the main reflector's rim",
    RIM_SPREADING,
)


def polarised(angle: Expr) -> Setting:
    """A unit field at this angle to the edge."""
    parts = {
        U_along: cos(angle) * (A - B),
        U_across: sin(angle) * (A + B),
        U_e: U_along * cos(angle) + U_across * sin(angle),
    }
    text = "Each part of the incident field diffracts with its own sign, by (3.5). U_e is the part"
    return Setting(parts, steps=(Step(f"{text} of the result that is polarised as before."),))


def _one_polarisation(angle: Expr, sign: int) -> Setting:
    field = _straight * (edge_wave(phi - alpha_i) + sign * edge_wave(phi + alpha_i))
    return TWO_WAVES | Setting({U_e: field, delta_p: angle})


claims.identity("3.16", "E along the edge", equal(U_e, A - B), lambda _: _one_polarisation(0, -1))
claims.identity(
    "3.17", "E across the edge", equal(U_e, A + B), lambda _: _one_polarisation(pi / 2, 1)
)
claims.identity(
    "3.18",
    "The part along the edge",
    equal(U_along, cos(delta_p) * (A + B)),
    polarised(delta_p),
    corrected=equal(U_along, cos(delta_p) * (A - B)),
    note="(3.16) and the lines that lead to (3.20) have the minus sign.",
)
claims.identity(
    "3.19", "The part across it", equal(U_across, sin(delta_p) * (A + B)), polarised(delta_p)
)
claims.identity(
    "3.20",
    "The co-polar field",
    equal(U_e, A - B * cos(2 * delta_p)),
    polarised(delta_p),
    note="It refers the field to the incident polarisation, carried along with the ray. The "
    "reflected field is its mirror image, so the aperture's co-polar part is B - A cos(2 delta).",
)
claims.definition("3.20a", "The subreflector hides its far edge", "U_e = 0 unless 0 <= phi < 2 pi")


def toward_the_vertex(*feed: Expr | int) -> Setting:
    """The whole rim's field along the axis, from a feed with this field (x, y)."""
    incident, forward = Matrix([*feed, 0]).normalized(), Matrix([0, 0, 1])
    along = Matrix([cos(delta_p), sin(delta_p), 0])
    magnetic = forward.cross(incident).dot(along)
    field = (A - B) * incident.dot(along) * along + (A + B) * magnetic * along.cross(-forward)
    mean = integrate(field.dot(incident.conjugate()).expand(), (delta_p, 0, 2 * pi)) / (2 * pi)
    text = (
        "The parts of E and of H along the edge are multiplied by A - B and A + B. The ray has "
        "turned back, and so the E that goes with that H has too. Average around the rim."
    )
    return Setting({U_e: mean}, meaning=("The direction of the main vertex",), steps=(Step(text),))


claims.identity(
    "3.linear-average",
    "The average field of a linearly polarised feed",
    equal(U_e, A),
    lambda _: toward_the_vertex(1, 0),
    corrected=equal(U_e, -B),
    note="A is the average in the forward direction. Toward the main reflector it is the other "
    "wave, the one that holds the shadow boundary's lobe.",
)
claims.identity(
    "3.circular-polarisation",
    "A circularly polarised feed gives no edge field on the axis",
    equal(U_e, 0),
    lambda _: toward_the_vertex(1, I),
    corrected=equal(U_e, -B),
    note="Opposite edges see the same field, so they add, as for linear polarisation. They cancel "
    "for a radial or an azimuthal field.",
)

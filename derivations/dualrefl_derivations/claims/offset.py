"""Offset reflectors. These are not the report's statements: it only foresees the extension.

Each puts formulas from which the kernels are printed back into the laws.
"""

from functools import cache

from sympy import Eq, Expr, I, Matrix, S, Symbol, atan, sin, symbols, tan

from dualrefl_derivations import laws as space
from dualrefl_derivations.algebra import Steps, cancelled, change, residual, solve_linear
from dualrefl_derivations.laws import SPATIAL, Formulation, at_main, at_sub, first_leg, second_leg
from dualrefl_derivations.optics import offset, offset_conics, offset_mapping
from dualrefl_derivations.optics.offset import (
    V,
    W,
    a_x,
    a_y,
    b_x,
    b_y,
    centre,
    components,
    cone,
    height,
    k0,
    k1,
    k2,
    k3,
    radius,
    tilt,
)
from dualrefl_derivations.optics.offset_conics import focal_length, focal_path, focus_x, focus_z
from dualrefl_derivations.proofs import Claims, Setting, Step, showing
from dualrefl_derivations.symbols import (
    I1,
    I3,
    Cp,
    Cp0,
    alpha,
    beta,
    d,
    r1,
    rho2,
    rho3,
    theta1,
    theta2,
    x1,
    x2,
    y1,
    y2,
)

claims = Claims()

W_x, W_y, W_xx, da_x, da_y = symbols("W_x W_y W_xx da_x da_y", real=True)
#: With these, a is the ray's stereographic coordinate from +z and b its place: any ray at all.
_PLAIN = {tilt: 0, cone: 1, centre: 0, radius: 1}
_SECTIONS = {
    name: Symbol(f"plane_{name}", real=True)
    for name in (*(f"leg{leg}{axis}" for leg in "123" for axis in "xz"), "sub", "main", "energy")
}


def _in_space(plane: Matrix) -> Matrix:
    return Matrix([plane[0], 0, plane[1]])


@cache
def _section(laws: Formulation) -> Setting:
    vectors = {
        "feed": space.feed_point,
        "sub": space.sub_point,
        "main": space.main_point,
        "aperture": space.aperture_point,
        "first": space.feed_ray,
        "second": space.second_ray,
        "third": space.exit_ray,
        "dsub": space.sub_point.applyfunc(d).subs(d(alpha), -d(beta)),
        "dmain": space.main_point.applyfunc(d),
        "turn1": space.feed_ray.applyfunc(d),
        "move1": space.aperture_point.applyfunc(d),
    }
    values: Steps = {}
    for name, plane in vectors.items():
        values |= components(space.vector(name), _in_space(plane))
    for neighbour, plane in (space.turns[1], "first"), (space.moves[1], "aperture"):
        values |= components(neighbour, offset.BEAM.cross(_in_space(vectors[plane])))
    plane_laws = (*laws.geometry, laws.snell_sub, laws.snell_main, laws.energy)
    sides = dict(zip(_SECTIONS.values(), map(residual, plane_laws), strict=True))
    return showing(
        "A ray in the plane y = 0, with one neighbour in that plane and one turned about the axis.",
        values,
    ) | showing("Each plane law, as its left side less its right.", sides)


_IN_PLANE = [law for place, law in enumerate(SPATIAL.geometry) if place % 3 != 1]
_IN_PLANE += [SPATIAL.snell_sub, SPATIAL.snell_main, SPATIAL.energy]
claims.identity(
    "offset.section",
    "The plane laws are the section of those in three dimensions",
    [Eq(residual(law), plane) for law, plane in zip(_IN_PLANE, _SECTIONS.values(), strict=True)],
    _section,
    note="The path law is the same equation in both, and along y each leg's law is 0 = 0.",
)


@cache
def _any_ray(_laws: Formulation) -> Setting:
    separated = offset.separation()
    ray = components(first_leg, offset.DIRECTION)
    ray[height] = solve_linear(offset.closure(), height, "offset ray")
    return showing("The feed ray, and the height at which its path is L.", ray) | showing(
        "The potentials, and their coupling.",
        {W: separated.sub, V: separated.main} | separated.coupling,
    )


claims.identity(
    "offset.separation",
    "The path law separates",
    Eq(
        W * V,
        (k0 + k1 * a_x + k2 * b_x + k3 * (a_x * b_x + a_y * b_y)) ** 2
        + (k2 * b_y - k1 * a_y + k3 * (a_x * b_y - a_y * b_x)) ** 2,
    ),
    _any_ray,
    note="a is a ray's point in the feed's disc, and b its point in the aperture's.",
)


def _plain(expression: Expr) -> Expr:
    return expression.xreplace(offset.separation().coupling).xreplace(_PLAIN)


@cache
def _rays_of_potential() -> Steps:
    """The derived ray, in a, W and W's gradient."""
    jet = {offset_mapping.F: W, offset_mapping.own: a_x + I * a_y}
    jet |= {offset_mapping.slope: (W_x + I * W_y) / 2}
    jet |= {bar: jet[one].conjugate() for bar, one in list(offset_mapping.CONJUGATES.items())[:2]}
    above, below = _plain(offset_mapping.partner()).xreplace(jet).as_numer_denom()
    scale = offset.size_squared(below)
    across, aside = (above * below.conjugate()).expand().as_real_imag()
    potential = cancelled(_plain(offset_mapping.other_potential())).xreplace(jet)
    mapped = {b_x: across / scale, b_y: aside / scale}
    above, below = potential.as_numer_denom()
    mapped[V] = above.expand() / below.expand()
    wanted, ray = (*first_leg, r1, *at_sub, *at_main, rho2, *second_leg), offset.ray()
    return mapped | {name: _plain(ray[name]) for name in wanted}


@cache
def _on_potential(_laws: Formulation) -> Setting:
    return showing("The ray mapping, and the ray that it gives.", _rays_of_potential())


@cache
def _step_on_sub(laws: Formulation) -> Setting:
    point = at_sub.applyfunc(_on_potential(laws).put)
    rates = {a_x: da_x, a_y: da_y, W: W_x * da_x + W_y * da_y}
    step = components(space.along_sub, point.applyfunc(lambda part: change(part, rates)))
    return Setting(step, steps=(Step("Step along the subreflector, by any change of a."),))


claims.identity(
    "offset.mapping",
    "The ray mapping obeys Snell's law at the subreflector, and the path law",
    (SPATIAL.snell_sub, Eq(second_leg.dot(second_leg), 1)),
    _on_potential,
    _step_on_sub,
    note="It holds for any potential W, so truncating a series for W spoils neither law.",
)


@cache
def _neighbouring_ray(_laws: Formulation) -> Setting:
    """Any two unit vectors, turned in any way. The lengths then change as the laws say."""
    c_x, c_y, dc_x, dc_y = symbols("c_x c_y dc_x dc_y", real=True)
    first = offset.DIRECTION.xreplace(_PLAIN)
    second = first.xreplace({a_x: c_x, a_y: c_y})
    rates = {a_x: da_x, a_y: da_y, c_x: dc_x, c_y: dc_y, r1: d(r1), rho2: d(rho2)}
    values = components(first_leg, first) | components(second_leg, second)
    values |= components(space.third_leg, offset.BEAM)
    for step, point in (
        (space.along_sub, r1 * first),
        (space.along_main, r1 * first + rho2 * second),
    ):
        values |= components(step, point.applyfunc(lambda part: change(part, rates)))
    # The last leg shortens by as much as the main reflector rises.
    path = d(residual(SPATIAL.path)).subs({d(Cp): 0, d(Cp0): 0})
    path = path.subs(d(rho3), -space.along_main[2])
    lengths = {
        unknown: solve_linear(law.xreplace(values), unknown, "neighbouring ray")
        for unknown, law in ((d(r1), residual(SPATIAL.snell_sub)), (d(rho2), path))
    }
    return showing("A ray and its neighbour.", values) | showing(
        "Snell's law at the subreflector, and the constant path.", lengths
    )


claims.identity(
    "offset.main_reflection",
    "Snell's law at the main reflector follows",
    SPATIAL.snell_main,
    _neighbouring_ray,
)


@cache
def _no_offset(_laws: Formulation) -> Setting:
    """W depends on |a| alone. Every plane through the axis is then like y = 0."""
    ray: Steps = {a_y: S.Zero, W_y: S.Zero}
    for name, value in _rays_of_potential().items():
        ray[name] = cancelled(value.xreplace(ray))
    put = Setting(ray).put
    rates = {a_x: 1, W: W_x, W_x: W_xx}
    plane = {x1: at_sub[0], y1: beta - at_sub[2], x2: at_main[0], y2: -height}
    values = {name: cancelled(put(value)) for name, value in plane.items()}
    values |= {d(name): cancelled(change(value, rates)) for name, value in values.items()}
    values[theta1] = 2 * atan(a_x)
    values[d(theta1)] = change(values[theta1], rates)
    values[theta2] = 2 * atan(cancelled(put(second_leg[0] / (1 - second_leg[2]))))

    m = offset_mapping
    sent, arrived = map(_plain, offset.densities())
    jet = {m.own: a_x, m.F: W, m.slope: W_x / 2, m.skew: (W_xx - W_x / a_x) / 4}
    jet |= {bar: jet[plain] for bar, plain in m.CONJUGATES.items()}
    jet |= {m.bulge: (W_xx + W_x / a_x) / 4, m.source: put(sent), m.target: arrived}
    energy = _plain(m.monge_ampere()).xreplace(jet)
    power = cancelled(-energy.subs(I3, 0) / energy.diff(I3))
    return showing(
        "The offset solution, for a potential that depends on |a| alone.", values
    ) | showing("The Monge-Ampere equation.", {I3: power})


claims.identity(
    "offset.axial",
    "Zero offset gives Chapter 1",
    (
        Eq(d(y1) / d(x1), tan((theta1 - theta2) / 2)),
        Eq(d(y2) / d(x2), -tan(theta2 / 2)),
        Eq(tan(theta2), (x2 - x1) / (beta + y2 - y1)),
        Eq(d(theta1) / d(x2), I3 * x2 / (I1 * sin(theta1))),
    ),
    _no_offset,
    note="These are the report's slopes, second angle and ray mapping, for a flat phase.",
)


@cache
def _hermitian(_laws: Formulation) -> Setting:
    points = {offset_mapping.own: a_x + I * a_y, offset_mapping.own_bar: a_x - I * a_y}
    form = offset_conics.HERMITIAN.xreplace(points).expand()
    found = {name: _plain(value) for name, value in offset_conics.printed_parameters().items()}
    potential = {W: form, W_x: form.diff(a_x), W_y: form.diff(a_y)}
    return showing("A Hermitian potential, and its conics.", potential | found)


_FOCUS = Matrix([focus_x, 0, focus_z])
claims.identity(
    "offset.classical",
    "A Hermitian potential gives a conic and a paraboloid with a common focus",
    (
        Eq((at_sub - _FOCUS).dot(at_sub - _FOCUS), (focal_path - r1) ** 2),
        Eq(
            4 * focal_length * (height - focus_z + focal_length),
            (at_main[0] - focus_x) ** 2 + at_main[1] ** 2,
        ),
    ),
    _on_potential,
    _hermitian,
)

_a, _landing = Symbol("a", real=True), symbols("b_cassegrain b_gregorian", real=True)


@cache
def _at_mizuguchis_tilt(_laws: Formulation) -> Setting:
    side, coupling = offset_conics.side, offset.separation().coupling
    landing = offset_conics.of_hermitian(offset_mapping.partner()).subs(offset_mapping.own, _a)
    landing = landing.xreplace(offset_conics.hermitian_form()).xreplace(coupling)
    chosen = solve_linear(offset_conics.mizuguchi().xreplace(coupling), tilt, "Mizuguchi's tilt")
    values = {
        name: landing.subs(tilt, chosen).subs(side, sign)
        for name, sign in zip(_landing, (1, -1), strict=True)
    }
    step = Step("The classical pair's mapping, at this tangent of half the tilt.", Eq(tilt, chosen))
    return Setting(values, steps=(step,))


claims.identity(
    "offset.mizuguchi",
    "At Mizuguchi's tilt, the classical pair maps the feed's cone without distortion",
    (Eq(_landing[0], _a), Eq(_landing[1], -_a)),
    _at_mizuguchis_tilt,
    note="The mapping is analytic in a, so what holds on the real axis holds over the disc.",
)

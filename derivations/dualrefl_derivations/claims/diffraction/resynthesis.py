"""Chapter 5, (5.23) to (5.41): the new surfaces, and the edge ray on them.

The report marks every quantity here with a subscript n, for new. It is left off.
"""

from sympy import Symbol, asin, atan, cos, sec, sin, sqrt, tan

from dualrefl_derivations.claims import rays
from dualrefl_derivations.claims.derived.ray_family import on_a_ray, solved
from dualrefl_derivations.claims.diffraction.edge_ray_paths import PATH, any_dish
from dualrefl_derivations.claims.diffraction.symbols import (
    Gamma2,
    I3e,
    Jp,
    d,
    equal,
    gamma3,
    notation,
    nu,
    rate,
    rho4,
    rho5,
    slope3,
    theta1m,
    x1m,
    x3,
    y3,
)
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting
from dualrefl_derivations.symbols import (
    I1,
    I3,
    Cp,
    Cp0,
    Cp_slope,
    alpha,
    beta,
    beta_slope,
    r1,
    theta1,
    theta2,
    theta3,
    x1,
    x2,
    x2p,
    y1,
    y2,
)

claims = Claims(notation(Cp="C", Cp_slope="C'", I3="I", x2pn="x_{2n}'"))

B = rays.B
FIXED_CENTRE = Setting(
    {Cp0: 0, beta_slope: 0, nu: alpha + beta},
    meaning=("A fixed phase centre as the reference",),
)


def new_rays(laws: Formulation) -> Setting:
    return rays.named_rays(laws) | FIXED_CENTRE


def new_ray(laws: Formulation) -> Setting:
    return on_a_ray(laws) | rays.NAMES | FIXED_CENTRE | rays.FORWARD_EXIT


def rim_ray(laws: Formulation) -> Setting:
    rim = solved(laws.geometry[:2], [r1, beta], {x1: x1m, y1: 0, theta1: theta1m})
    return Setting(rim, acute=(theta1m,))


claims.identity("5.23", "The feed angle at the rim", equal(theta1m, atan(x1m / beta)), rim_ray)
claims.definition("5.24", "The rim stays in its plane", "y1 = 0 at the rim")
claims.identity(
    "5.25",
    "The new mapping",
    equal(rate(theta1, x2p), I3 / I1 * x2p / sin(theta1)),
    rays.energy,
    note="It holds only if I carries the feed's power. 5.power measures by how much it does not.",
)

_tilt = tan((theta1 - theta2) / 2)
claims.identity(
    "5.26",
    "The new subreflector",
    equal(
        rate(y1, x2p),
        (beta - y1) * sec(theta1) ** 2 * _tilt * rate(theta1, x2p) / (1 + tan(theta1) * _tilt),
    ),
    new_rays,
)
claims.identity("5.27", "Radius on the new subreflector", rays.SUB_RADIUS, on_a_ray)
claims.identity(
    "5.28", "The path left after the first leg", equal(B, Cp - (beta - y1) * sec(theta1)), new_ray
)

_excess = (x1 - x2p) ** 2 + (nu - y1) ** 2 - B**2
_cosine = sqrt(1 - Cp_slope**2)
claims.identity(
    "5.29",
    "Radius on the new main reflector",
    equal(
        x2,
        x2p + _excess / 2 / ((x1 - x2p) ** 2 + (nu - y1) * sqrt(1 - Cp_slope**2 + B) / Cp_slope**2),
    ),
    new_ray,
    corrected=equal(x2, x2p + _excess / 2 / (x1 - x2p + ((nu - y1) * _cosine + B) / Cp_slope)),
    note="Two squares are stray, and the root runs on over B. It should repeat (1.23).",
)
claims.identity(
    "5.30",
    "Depth of the new main reflector",
    equal(y2, -_excess / 2 * (nu - y1 + Cp_slope / (_cosine + B))),
    new_ray,
    corrected=equal(y2, -_excess / 2 / (nu - y1 + (Cp_slope * (x1 - x2p) + B) / _cosine)),
    note="A division stroke and the factor x1 - x2' are lost. It should repeat (1.22).",
)
claims.identity(
    "5.31",
    "Direction of the new second ray",
    equal(theta2, atan((x2 - x1) / (nu + y2 - y1))),
    new_ray,
    rays.BACKWARD_SECOND_RAY,
)
claims.identity(
    "5.32",
    "Direction of the new exit ray",
    equal(theta3, asin(Cp_slope)),
    on_a_ray,
    Setting(acute=(theta3,)),
    note="No ray exists where the corrected phase is steeper than 1.",
)
claims.identity("5.33", "Slope of the new main reflector", rays.MAIN_SLOPE, new_rays)

x2pn = Symbol("x2pn", real=True)


def new_edge_ray(laws: Formulation) -> Setting:
    return any_dish(laws) | Setting({x2pn: x2, d(x2pn): d(x2)})


claims.identity(
    "5.34",
    "Where the new edge ray crosses the aperture",
    equal(x2pn, x3 + y3 * tan(gamma3)),
    new_edge_ray,
    note="The point of reflection is written as (x3, y3), by (5.37).",
)
claims.identity(
    "5.35",
    "Direction of the new edge ray, once reflected",
    equal(gamma3, Gamma2 + 2 * atan(slope3)),
    any_dish,
    Setting(acute=((Gamma2 - gamma3) / 2,)),
)
claims.identity(
    "5.36",
    "Its direction before that",
    equal(Gamma2, atan(x3 / (y3 + nu))),
    any_dish,
    Setting(acute=(Gamma2,)),
)
claims.definition(
    "5.37",
    "The edge ray is aimed at the feed ray's point of reflection",
    [equal(x3, x2), equal(y3, y2), equal(slope3, rate(y2, x2))],
)
claims.identity(
    "5.38",
    "Length of its first leg",
    equal(rho4, sqrt(x3**2 + (nu + y3) ** 2)),
    any_dish,
    Setting(positive=(rho4,)),
)
claims.identity("5.39", "Length of its second leg", equal(rho5, y3 / cos(gamma3)), any_dish)
claims.definition("5.40", "Path of the new edge field", PATH, note="It repeats (3.93).")
claims.identity(
    "5.41",
    "New edge power in the aperture",
    equal(I3e, Jp * sin(Gamma2) / x2pn / rate(x2pn)),
    new_edge_ray,
)

"""The closed forms of a formulation that has them, as the quick solvers call them."""

from collections.abc import Iterator
from functools import partial

from sympy import Add, And, Eq, Expr, atan, fraction

from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import compact, solve_linear
from dualrefl_derivations.codegen import Kernel, Limit, Output
from dualrefl_derivations.inner import inner_symbols
from dualrefl_derivations.kernels.common.synthesis_inputs import f_theta1, law_kernel
from dualrefl_derivations.optics.boundary import edge_ray, ray_points, sub_rim
from dualrefl_derivations.optics.synthesis import Derivation, curvature
from dualrefl_derivations.symbols import branch, d

_RAY = "theta1 r1 x2p alpha beta Cp Cp0 Cp_slope"


def closed_form_kernels(derivation: Derivation) -> list[Kernel]:
    return [
        *_energy_kernels(derivation),
        *_boundary_kernels(derivation),
        *_equation_kernels(derivation),
        *_surface_kernels(derivation),
    ]


def _energy_kernels(derivation: Derivation) -> Iterator[Kernel]:
    laws = derivation.formulation
    kernel = partial(law_kernel, laws)

    def signed(expression: Expr) -> Expr:
        """The energy law speaks of distances from the axis, which are branch * x2'."""
        return (branch * expression.subs(s.x2p, branch * s.x2p)).subs(branch**2, 1)

    slope = signed(derivation.f_theta1)
    power = solve_linear(slope - f_theta1, s.I3, "aperture power").subs(1 / branch, branch)
    slope_limit = power_limit = None
    if derivation.f_theta1_on_axis is not None:
        on_axis = And(Eq(s.theta1, 0), Eq(s.x2p, 0))
        slope_limit = Limit(on_axis, {"f_theta1": branch * derivation.f_theta1_on_axis})
        squared = derivation.f_theta1_on_axis**2 - f_theta1**2
        power_limit = Limit(on_axis, {"I3": solve_linear(squared, s.I3, "limit on the axis")})
    yield kernel(
        "feed_density",
        "The feed's power per unit angle: the left integrand of (1.17).",
        "theta1 I1",
        [Output("density", derivation.feed_density, "power per unit of theta1")],
        stating=[laws.energy],
    )
    yield kernel(
        "aperture_density",
        "The aperture's power per unit radius, for x2' >= 0: the right integrand of (1.17).",
        "x2p I3",
        [Output("density", derivation.aperture_density, "power per unit of x2'")],
        stating=[laws.energy],
    )
    yield kernel(
        "f_theta1",
        "Conservation of energy as a differential equation, (1.16), finite on the axis.",
        "theta1 x2p I1 I3 branch",
        [Output("f_theta1", slope, "d(theta1)/dx2'")],
        limit=slope_limit,
        stating=[laws.energy],
    )
    yield kernel(
        "aperture_power",
        "Conservation of energy, (1.7), for the aperture field that a given mapping makes.",
        "theta1 x2p I1 f_theta1 branch",
        [Output("I3", power, "the aperture's power density")],
        limit=power_limit,
        stating=[laws.energy],
    )


def _boundary_kernels(derivation: Derivation) -> Iterator[Kernel]:
    laws = derivation.formulation
    kernel = partial(law_kernel, laws)
    rim, edge = sub_rim(laws), edge_ray(laws)
    exit_angle = derivation.ray[s.theta3]
    yield kernel(
        "sub_rim",
        "The boundary condition y1 = 0 at the subreflector's rim, (1.29).",
        "theta1 x1",
        [
            Output("r1", rim[s.r1], "length of the rim ray's first leg"),
            Output("beta", rim[s.beta], "beta of the rim ray"),
        ],
        stating=laws.geometry[:2],
    )
    yield kernel(
        "edge_path",
        "The path length (1.9) of a ray whose y2 is given, as at the main reflector's rim.",
        "theta1 r1 x2p y2 alpha beta Cp0 Cp_slope",
        [Output("Cp", edge.pop(s.Cp), "path length at the aperture")],
        {s.theta3: exit_angle} | edge,
        stating=[laws.path],
    )
    yield kernel(
        "exit_angle",
        "The theorem of Malus, (1.13). It is NaN where no ray has so steep a phase.",
        "x2p Cp_slope",
        [Output("theta3", exit_angle, "the exit ray's angle from the axis")],
        stating=[laws.malus],
    )
    yield kernel(
        "feed_path_rate",
        "The theorem of Malus at a feed whose phase centre moves.",
        "theta1 beta_slope",
        [Output("rate", derivation.feed_path_rate, "dCp0/d(theta1)")],
        stating=[laws.feed_malus],
    )
    yield kernel(
        "medium_index",
        "The refractive index that the formulation declares for the space behind the aperture.",
        "x2p",
        [Output("index", laws.medium_index, "the refractive index")],
    )


def _equation_kernels(derivation: Derivation) -> Iterator[Kernel]:
    laws, ray = derivation.formulation, dict(derivation.ray)
    kernel = partial(law_kernel, laws)

    # The report's unknown is y1, so here r1 is found from it and not the other way about.
    distance = solve_linear(ray.pop(s.y1) - s.y1, s.r1, "r1 from y1")
    from_y1 = {s.t: ray[s.t], s.r1: compact(distance)} | ray
    from_y1 |= {d(s.theta1): f_theta1} | dict(derivation.changes)
    yield kernel(
        "f_y1",
        "The differential equation of the subreflector, (1.27).\n\n"
        "It is proportional to f_theta1, so the rate of theta1 along any parameter of the rays "
        "gives the rate of y1 along it.",
        "theta1 y1 x2p alpha beta beta_slope Cp Cp0 Cp_slope f_theta1",
        [Output("f_y1", d(s.y1), "dy1/dx2'")],
        from_y1,
        stating=[laws.snell_sub],
    )
    yield kernel(
        "feed_distance",
        "The length of the first leg, (1.10).",
        "theta1 y1 alpha beta",
        [Output("r1", s.r1, "distance from the feed ray's crossing of the axis")],
        from_y1,
        stating=laws.geometry[1:2],
    )
    yield kernel(
        "lipschitz",
        "How strongly the subreflector's equation depends on its unknown (Appendix I).",
        f"{_RAY} beta_slope",
        [Output("gain", _by_distance(derivation), "the derivative of dr1/d(theta1) by r1")],
        derivation.ray,
    )
    if derivation.riccati is not None:
        yield kernel(
            "riccati_form",
            "(1.27) as a Riccati equation: dr1/d(theta1) = a0 + a1 r1 + a2 r1^2.",
            "theta1 x2p alpha beta_slope Cp Cp0 Cp_slope",
            [
                Output(f"a{power}", coefficient, f"coefficient of r1^{power}")
                for power, coefficient in enumerate(derivation.riccati)
            ],
            derivation.ray,
        )
    if derivation.linear is not None:
        p, q = derivation.linear
        yield kernel(
            "linear_form",
            "(1.27) for a fixed phase centre: dv/d(theta1) = p v + q, with v = 1/r1.",
            "theta1 x2p alpha Cp Cp0 Cp_slope",
            [
                Output("p", p, "coefficient of v"),
                Output("q", q, "term without v"),
                Output("clearance", fraction(p)[1], "zero where a ray grazes the subreflector"),
            ],
            derivation.ray,
        )


def _by_distance(derivation: Derivation) -> Expr:
    if derivation.riccati is None:
        return derivation.explicit(derivation.distance_rate).diff(s.r1)
    return Add(*(a * s.r1**power for power, a in enumerate(derivation.riccati))).diff(s.r1)


def _surface_kernels(derivation: Derivation) -> Iterator[Kernel]:
    laws = derivation.formulation
    kernel = partial(law_kernel, laws)
    sub_slope, main_slope = inner_symbols("sub_slope main_slope")
    slopes = {sub_slope: derivation.sub_slope, main_slope: derivation.main_slope}
    moving = f"{_RAY} beta_slope Cp_curvature dtheta1 dx2p"
    steps = {**derivation.ray, **slopes, **derivation.changes}
    points = [
        Output("x1", s.x1, "the subreflector point's distance from the axis"),
        Output("y1", s.y1, "its depth from the subreflector's rim plane"),
        Output("x2", s.x2, "the main reflector point's signed distance from the axis"),
        Output("y2", s.y2, "its depth behind the aperture"),
    ]
    second_leg = Output("rho2", s.rho2, "length of the second leg")
    yield kernel(
        "points",
        "Where one ray meets the reflectors: (1.18), (1.22) and (1.23), in few operations.",
        _RAY,
        [*points, second_leg],
        {s.theta3: derivation.ray[s.theta3]} | ray_points(laws),
    )
    yield kernel(
        "ray",
        "One ray's way through the antenna: (1.18), (1.22), (1.23), (1.4), (1.3) and (1.5).",
        _RAY,
        [
            *points,
            Output("theta2", 2 * atan(s.u), "the second ray's angle from the backward axis"),
            Output("theta3", s.theta3, "the exit ray's angle from the axis"),
            second_leg,
            Output("rho3", s.rho3, "length of the third leg"),
            Output("sub_slope", sub_slope, "dy1/dx1"),
            Output("main_slope", main_slope, "dy2/dx2"),
        ],
        steps,
    )
    yield kernel(
        "bending",
        "How the two profiles advance and bend from one ray to the next.",
        moving,
        [
            Output("dx1", d(s.x1), "rate of x1; a profile folds where its rate changes sign"),
            Output("dx2", d(s.x2), "rate of x2"),
            Output(
                "sub_curvature", curvature(slopes[sub_slope], s.x1), "signed curvature of y1(x1)"
            ),
            Output(
                "main_curvature", curvature(slopes[main_slope], s.x2), "signed curvature of y2(x2)"
            ),
        ],
        steps,
    )

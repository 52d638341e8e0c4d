"""The equations that ``edge-field`` and ``correct`` really use, against the printed ones.

They were derived by another route, for any main reflector, and are generated from ``edges``.
"""

from collections.abc import Mapping

from sympy import Expr, Piecewise, Symbol, atan, atan2, sign, sin, sqrt, symbols

from dualrefl_derivations.claims.diffraction import (
    cassegrain_field,
    edge_ray_paths,
    phasors,
    two_edges,
    wavefront,
)
from dualrefl_derivations.claims.diffraction.rim_field import (
    PLATEAU,
    RIM_SPREADING,
    G_1m,
    G_rim,
    I1m,
    delta_p,
    r_c,
)
from dualrefl_derivations.claims.diffraction.symbols import (
    Ce,
    Ce0,
    Gamma2,
    I3e,
    Je,
    Jp,
    R,
    d,
    equal,
    f2,
    gamma2,
    gamma3,
    k,
    notation,
    nu,
    r1m,
    rate,
    rho2m,
    rho4,
    rho5,
    slope3,
    theta1m,
    theta2m,
    x1m,
    x2m,
    y3,
)
from dualrefl_derivations.diffraction import cassegrain as classical
from dualrefl_derivations.diffraction import edge_rays as traced
from dualrefl_derivations.diffraction import phasors as differenced
from dualrefl_derivations.diffraction import rim, ring
from dualrefl_derivations.diffraction import two_edges as summed
from dualrefl_derivations.diffraction.notation import axial, incidence, phi
from dualrefl_derivations.inner import inner_symbols
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.optics import reflection
from dualrefl_derivations.proofs import Claims, Setting, Step, Verdict
from dualrefl_derivations.proofs.deciding import decide, resting_on
from dualrefl_derivations.symbols import I3, Cp, Cp_slope, theta1, theta2, x1, x2, x2p, y1, y2

claims = Claims(notation())

_SAME = Setting(steps=(Step("Write out the kernel's steps, and compare each of its results."),))


def written_out(
    steps: Mapping[Symbol, Expr], inputs: Mapping[Expr, Expr], *wanted: Symbol
) -> list[Expr]:
    """A kernel's results, with the printed equations' symbols for its inputs."""
    inlined = Setting({name: step for name, step in steps.items() if name not in inputs}).put
    # An angle within a right angle of zero needs no second argument.
    return [
        inlined(result).replace(atan2, lambda y, x: atan(y / x)).xreplace({axial: 1, **inputs})
        for result in wanted
    ]


def agree(found: list[Expr], printed: list[Expr], setting: Setting) -> Verdict:
    return decide([equal(*pair) for pair in zip(found, printed, strict=True)], setting | _SAME)


@claims.add(
    "3.solver-pattern",
    "The generated pattern of the report's model",
    "The kernel gives (3.22), (3.26) to (3.28), (3.35), (3.36), (3.39), (3.44) "
    "and (5.11), as corrected",
)
def pattern(laws: Formulation) -> Verdict:
    at_rim = {theta1: theta1m, theta2: theta2m, summed.rho2m: rho2m, axial: 1}
    angles = {name: one.xreplace(at_rim) for name, one in rim.half_plane_angles().items()}
    inputs = {summed.phi1: angles[phi], summed.phi2: angles[phi].subs(Gamma2, -Gamma2)}
    inputs |= {incidence: angles[incidence], summed.weight1: 1, summed.weight2: 1}
    L1, L2 = symbols("L1 L2", real=True)
    L1_rate, L2_rate = inner_symbols("L1_Gamma2 L2_Gamma2")
    steps = {
        name: step.replace(Piecewise, lambda *cases: cases[-1].expr)
        for name, step in summed.far_field().items()
    }
    found = written_out(steps, inputs | {ring.delta: delta_p}, L1, L2)
    brackets = agree(
        [*found, summed.plateau_height().xreplace(at_rim)],
        [two_edges.Z1, two_edges.Z2, PLATEAU.subs(G_rim, 1 / RIM_SPREADING.rhs)],
        two_edges.off_the_plateau(laws) | Setting({theta2m: Symbol("theta2m", positive=True)}),
    )

    Y1, Y2, xi = wavefront.Y1, wavefront.Y2, wavefront.xi
    inputs = {L1: (Y1 - Y2) / 2, L2: (Y1 + Y2) / 2, summed.rho2m: r_c}
    inputs |= {L1_rate: (d(Y1) - d(Y2)) / 2, L2_rate: (d(Y1) + d(Y2)) / 2}
    inputs |= {summed.amplitude: k * sqrt(I1m) * G_1m}
    found = written_out(steps, inputs, summed.Jp, summed.Jp_rate, summed.R_rate)
    along = Setting(
        {d(Gamma2): 1, xi: wavefront.XI.rhs, d(xi): wavefront.XI.rhs.diff(Gamma2)},
        positive=(sin(Gamma2),),
    )
    found = [one.subs(sign(sin(Gamma2)), 1) for one in found]
    setting = wavefront.power_slope(laws) | wavefront.front_slope(laws) | along
    return resting_on(agree(found, [Jp, rate(Jp), rate(R)], setting), brackets)


@claims.add(
    "3.solver-wavefront",
    "The generated rays of that pattern",
    "The kernel gives (3.43) and (3.45) to (3.48), as corrected",
)
def true_rays(laws: Formulation) -> Verdict:
    inputs = {summed.R: R, summed.R_rate: rate(R), summed.R_bend: d(d(R)) / d(Gamma2) ** 2}
    inputs |= {summed.Jp: Jp, summed.nu: nu}
    results = (summed.gamma2, summed.gamma2_rate, summed.d_e, summed.Ce0, summed.Je)
    return agree(
        written_out(summed.true_rays(), inputs, *results),
        [gamma2, rate(gamma2), wavefront.d_e, Ce0, Je],
        wavefront.normal_ray(laws) | Setting(acute=(gamma2 - Gamma2,)),
    )


@claims.add(
    "3.solver-aperture",
    "The generated edge rays, on a parabola",
    "The kernels give (3.85) to (3.94), (5.10) and (5.12), as corrected",
)
def aperture(laws: Formulation) -> Verdict:
    inputs = {traced.x0: 0, traced.z0: nu, traced.z3: -y3, reflection.slope: -slope3}
    inputs |= {traced.bend: 1 / (2 * f2), traced.bend_slope: 0}
    results = (Gamma2, traced.gamma3, x2p, traced.spread, traced.spread_rate, traced.path_rate)
    printed = [Gamma2, gamma3, x2, rate(x2), d(d(x2)), rate(rho4) + rate(rho5)]
    setting = edge_ray_paths.paraboloid(laws) | Setting(
        positive=(rho4, x2 / sin(Gamma2), rate(x2)), acute=(Gamma2, gamma3 / 2)
    )
    rays = agree(written_out(traced.trace(), inputs, *results), printed, setting)

    inputs = dict(zip(results[2:], printed[2:], strict=True)) | {traced.path: rho4 + rho5}
    inputs |= {summed.Jp: Jp, summed.Jp_rate: rate(Jp), summed.R: R, summed.R_rate: rate(R)}
    fields = (summed.I3e, summed.Ce, summed.I3e_slope, summed.Ce_slope)
    found = [
        one.replace(sign, lambda _: 1)
        for one in written_out(summed.in_the_aperture(), inputs, *fields)
    ]
    return resting_on(agree(found, [I3e, Ce, rate(I3e, x2), rate(Ce, x2)], setting), rays)


@claims.add(
    "5.solver",
    "The generated field to synthesize",
    "The kernel gives (5.6) and (5.22), with the whole of (5.8)",
)
def difference(laws: Formulation) -> Verdict:
    optics, edge = phasors.optics, phasors.edge
    inputs = {differenced.I3p: optics**2, differenced.I3p_slope: 2 * optics * rate(optics, x2)}
    inputs |= {summed.I3e: edge**2, summed.I3e_slope: rate(I3e, x2)}
    inputs |= {summed.Ce_slope: rate(Ce, x2), Cp_slope: 0}
    return agree(
        written_out(differenced.difference(), inputs, differenced.power, differenced.C_slope),
        [phasors.I_sum, rate(phasors.C, x2)],
        phasors.power_of(phasors.I_sum, -1) | phasors.phase_slope(laws),
    )


@claims.add(
    "3.solver-conics",
    "The generated parabola and hyperbola",
    "The kernel gives the surfaces and the fields of (3.49) to (3.74)",
)
def conics(laws: Formulation) -> Verdict:
    f1, c = cassegrain_field.f1, cassegrain_field.c
    to_focus, to_main_rim = x1m / sin(theta2m), x2m / sin(theta2m)
    pair = cassegrain_field.with_power(laws) | Setting(positive=(r1m, to_focus, to_main_rim, rho2m))
    inputs = {classical.nu: nu, classical.x2m: x2m}
    lengths = {classical.f1: f1, classical.c: c, classical.f2: f2}
    found = written_out(classical.constants(), inputs, *lengths, classical.y1_axis, Cp)
    constants = agree(found, [f1, c, f2, cassegrain_field.y_mx, Cp], pair)

    # One step at a time, each from the true values of those before it, keeps the roots out.
    steps = classical.ray()
    inputs |= lengths | {name: name for name in (x1, y1, y2, theta1, theta2)}
    on_ray = [y2, theta2, x1, y1, theta1, classical.I2p, I3]
    found = [
        written_out(steps, {key: inputs[key] for key in inputs if key != name}, name)[0]
        for name in on_ray
    ]
    printed = [cassegrain_field.I2p if name == classical.I2p else name for name in on_ray]
    setting = cassegrain_field.with_power(laws) | Setting(acute=(theta1, theta2))
    return resting_on(agree(found, printed, setting), constants)

"""Chapter 2, Sections I and II: the Luneberg-Kline expansion and the laws that it implies."""

from functools import cache

from sympy import Eq, Expr, I, Matrix, Symbol, exp, solve, sqrt

from dualrefl_derivations.claims.derived.luneberg_kline import (
    NOTHING,
    POSITION,
    amplitude,
    collected,
    divergence,
    gauss_law,
    gradient,
    k,
    laplacian,
    normal,
    on_a_conductor,
    path,
    wave_equation,
    x,
    y,
    z,
)
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting, Step, Verdict
from dualrefl_derivations.proofs.deciding import decide, resting_on
from dualrefl_derivations.proofs.notation import equations

NOTATION: dict[Symbol, str] = {}
MEANINGS: dict[Expr, Expr] = {}
claims = Claims(NOTATION)

#: Three consecutive terms of the series: v_(n-1), v_n and v_(n+1).
previous, current, following = amplitude("u"), amplitude("v"), amplitude("w")


def term(name: str, latex: str, meaning: Expr) -> Symbol:
    """A piece of the report's vector notation, and what it means in Cartesian components."""
    symbol = Symbol(name)
    NOTATION[symbol], MEANINGS[symbol] = latex, meaning
    return symbol


_ray = gradient(path)
steepness = term("|grad C|", r"\lvert \nabla C_p \rvert", sqrt(_ray.dot(_ray)))
spreading = term("(lap C)", r"(\nabla^2 C_p)", laplacian(path))
diffusion = term("(lap v_n-1)", r"\nabla^2 \mathbf{v}_{n-1}", laplacian(previous[0]))
source = term("(div v_n-1)", r"\nabla \cdot \mathbf{v}_{n-1}", divergence(previous))
power_flow = term(
    "div(v_0^2 grad C)", r"\nabla \cdot (v_0^2 \nabla C_p)", divergence(current[0] ** 2 * _ray)
)


def _terms_of_order(n: str) -> tuple[Symbol, Symbol, Symbol, Symbol]:
    vector, crossed = rf"\mathbf{{v}}_{n}", normal.cross(current)
    across = sqrt(crossed.dot(crossed))
    return (
        term(f"v_{n}", vector, current[0]),
        term(f"(dv_{n}/ds)", rf"\frac{{d{vector}}}{{ds}}", _ray.dot(gradient(current[0]))),
        term(f"(grad C . v_{n})", rf"\nabla C_p \cdot {vector}", _ray.dot(current)),
        term(f"|n x v_{n}|", rf"\lvert \hat{{n}} \times {vector} \rvert", across),
    )


v_n, change_n, along_n, across_n = _terms_of_order("n")
v_0, change_0, along_0, _across_0 = _terms_of_order("0")


def _vanishing(text: str, coefficient: Expr, unknown: Expr) -> Setting:
    """The fields for which a collected coefficient is zero: solve it for one of its parts."""
    slope = coefficient.diff(unknown)
    return Setting(
        {**MEANINGS, unknown: -coefficient.xreplace({unknown: 0}) / slope},
        steps=(Step(text, Eq(0, coefficient)),),
    )


@cache
def eikonal(_: Formulation) -> Setting:
    leading = collected(wave_equation, NOTHING, NOTHING, current)[0].factor()
    slope = Symbol("slope")
    roots = solve(leading.xreplace({path.diff(z): slope}), slope)
    text = "Put the series into the wave equation. Only its first term, v, gives k^2."
    return Setting(
        {**MEANINGS, path.diff(z): roots[-1]},
        ranges={path.diff(axis): (0.1, 0.6) for axis in (x, y)},
        meaning=("The field is not zero",),
        steps=(Step(text, Eq(leading, 0)),),
    )


def _transport(laws: Formulation, earlier: Matrix, text: str) -> Setting:
    coefficient = collected(wave_equation, earlier, current, following)[0]
    components = Setting(meaning=("Shown for the x component; the others are alike",))
    return eikonal(laws) | _vanishing(text, coefficient, path.diff(z, 2)) | components


@cache
def transport(laws: Formulation) -> Setting:
    text = "Each lower power ties three consecutive terms u, v, w. The eikonal equation removes w."
    return _transport(laws, previous, text)


@cache
def first_transport(laws: Formulation) -> Setting:
    return _transport(laws, NOTHING, "The next power ties the first two terms, v and w.")


@cache
def no_divergence(_: Formulation) -> Setting:
    text = "In div U = 0, each power of k ties two consecutive terms u, v."
    return _vanishing(text, collected(gauss_law, previous, current)[0], current[2])


def first_divergence(_: Formulation) -> Setting:
    text = "In div U = 0, the highest power of k comes from the first term alone."
    return _vanishing(text, collected(gauss_law, NOTHING, current)[0], current[2])


@cache
def conductor(_: Formulation) -> Setting:
    first, second, _third = collected(on_a_conductor, current)
    text = "On the conductor, each power of k holds one term."
    return (
        _vanishing(text, first, current[1])
        | _vanishing("Likewise:", second, current[0])
        | Setting(meaning=("v is the sum of the incident and reflected terms, in phase there",))
    )


for _number, _wave in enumerate(("s1", "r1 + s2", "r1 + rho2 + s3"), 1):
    claims.definition(
        f"2.{_number}",
        f"The expansion of wave {_number}",
        f"U{_number} = exp(ikC) times the sum of v_n / (ik)^n, with C = Cp0 + {_wave}",
    )
claims.definition("2.4", "Wavefronts", "C = constant")
claims.identity(
    "2.5", "The transport equation", Eq(change_n + v_n * spreading / 2, -diffusion / 2), transport
)
claims.identity("2.6", "The field along a ray", Eq(along_n, -source), no_divergence)
claims.identity("2.7", "The condition on a conductor", Eq(across_n, 0), conductor)
claims.identity("2.8", "The eikonal equation", Eq(steepness**2, 1), eikonal)


_wave = exp(I * k * path)
_LEFT_OVER = (
    Eq(
        Symbol("(lap + k^2) exp(ikC) v"),
        _wave * (laplacian(current[0]) - I * k * laplacian(previous[0])),
    ),
    Eq(Symbol("div exp(ikC) v"), _wave * (divergence(current) - I * k * divergence(previous))),
)


@claims.add(
    "2.9",
    "The series satisfies Maxwell's equations",
    _LEFT_OVER,
    words="(5) to (8) imply (lap + k^2) U = 0, div U = 0 and n x U = 0",
    note="As formal series: what each term leaves over, the next one cancels.",
)
def series_telescopes(laws: Formulation, waves: Eq, sources: Eq) -> Verdict:
    field = _wave * current
    text = "With u = v_(n-1), the term exp(ikC) v leaves only these, and so the sums telescope."
    left = {_LEFT_OVER[0].lhs: wave_equation(field)[0], _LEFT_OVER[1].lhs: divergence(field)}
    shown = Setting(left, steps=(Step(text, waves, sources),))
    tangential = [Eq(part, 0) for part in on_a_conductor(field)]
    return resting_on(
        decide(waves, transport(laws) | shown),
        decide(tangential, conductor(laws)),
        decide(sources, no_divergence(laws) | shown),
    )


NOTATION[Symbol("(lap + k^2) exp(ikC) v")] = r"(\nabla^2 + k^2) e^{ikC} v_x"
NOTATION[Symbol("div exp(ikC) v")] = r"\nabla \cdot (e^{ikC} \mathbf{v})"

claims.identity(
    "2.10", "Transport of the first term", Eq(change_0 + v_0 * spreading / 2, 0), first_transport
)
claims.identity("2.11", "The first term is transverse", Eq(along_0, 0), first_divergence)
claims.identity(
    "2.12",
    "The first term on a conductor",
    Eq(across_n, 0),
    conductor,
    note="The scan has the subscript n of (2.7), where 0 is meant.",
)
claims.identity(
    "2.ray-tubes",
    "The first term keeps its power within each tube of rays",
    Eq(power_flow, 0),
    first_transport,
    note="This is the energy law of Chapter 1.",
)


focal_length, r = Symbol("F", positive=True), sqrt(x**2 + y**2 + z**2)
polarisation, bisector = Matrix([1, 0, 0]), Matrix(POSITION) / r + Matrix([0, 0, 1])
_mirrored = x * bisector / (r + z) - polarisation
_optics = 2 * focal_length / (r + z) * exp(I * k * (r - 2 * focal_length)) * _mirrored
E = Matrix([Symbol(f"E_{name}") for name in "xyz"])


@claims.add(
    "2.paraboloid",
    "Geometrical optics is exact for a paraboloid",
    equations(dict(zip(E, _optics, strict=True))),
    words="For a plane wave on an infinite paraboloid of revolution, whatever its curvature, the "
    "geometrical-optics field solves Maxwell's equations",
    note="The wave travels along the axis and lights the convex side.",
)
def paraboloid_is_exact(_: Formulation, *printed: Eq) -> Verdict:
    reflected = E.xreplace({one.lhs: one.rhs for one in printed})
    maxwell = [*wave_equation(reflected), divergence(reflected)]
    text = "Rays leave r + z = 2F as if from the focus. For the incident exp(-ikz) they carry E."
    in_space = Setting(steps=(Step(text),))
    text = "That obeys the wave equation, has no divergence, and cancels the tangential field."
    on_surface = Setting({focal_length: (r + z) / 2}, steps=(Step(text),))
    tangential = bisector.cross(exp(-I * k * z) * polarisation + reflected)
    return resting_on(
        decide([Eq(part, 0, evaluate=False) for part in tangential], on_surface),
        decide([Eq(part, 0, evaluate=False) for part in maxwell], in_space),
    )

"""What is shown. Past the laws, every right-hand side is read from a kernel's own description."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sympy import Expr, S, Symbol

from dualrefl_derivations import symbols as s
from dualrefl_derivations.codegen import Kernel, KernelModule
from dualrefl_derivations.inner import inner_symbol
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.optics.residuals import named_laws
from dualrefl_derivations.symbols import d


@dataclass(frozen=True)
class Formula:
    """One equation, and any words that lead to it."""

    left: Expr
    right: Expr
    lead: str = ""


@dataclass(frozen=True)
class Topic:
    """A heading and its formulas. ``kernel`` names the generated function that they describe."""

    title: str
    text: str
    formulas: Sequence[Formula]
    kernel: str | None = None


_LAWS = {
    "geometry[0]": "The first leg, across the axis and along it",
    "geometry[2]": "The second leg",
    "geometry[4]": "The third leg",
    "path": "The optical path",
    "malus": "The theorem of Malus in the aperture",
    "feed_malus": "The theorem of Malus at the feed",
    "snell_sub": "Snell's law at the first surface",
    "energy": "The power in a tube of rays, or the mapping in its place",
    "snell_main": "Snell's law at the second surface, which only checks the rest",
}

#: Of each kernel that is shown: a title, and what to say of it.
_CLOSED_FORMS = {
    "f_theta1": (
        "Which ray lands where",
        "The energy law gives f_theta1, the slope of theta1 against x2'.",
    ),
    "f_y1": (
        "The slope of the subreflector's depth",
        "Geometry and the path fix the second leg, and Snell's law then gives f_y1, the slope of "
        "y1 against x2'. Here each change is per unit of x2'.",
    ),
    "ray": ("The rest of a ray", "With r1 known, the main reflector follows by algebra alone."),
    "riccati_form": (
        "A Riccati equation",
        "Written for r1, the subreflector's equation is quadratic.",
    ),
    "linear_form": (
        "A linear equation",
        "For a fixed phase centre it is linear in the reciprocal of r1, so two integrals solve it.",
    ),
    "sub_rim": ("The subreflector's rim", "For the rim ray alone, y1 is zero and x1 is given."),
    "edge_path": ("The main reflector's rim", "There y2 is given, which fixes the path."),
}
_SYSTEM = (
    "Newton's method makes these residuals zero on every ray. The unknowns are theta1, theta2, "
    "theta3, r1, rho2, rho3, x1, y1, x2, y2, x2' and Cp0, as functions of a parameter along the "
    "rays, and three constants: the sum of alpha and beta, the constant in Cp, and the scale of "
    "I3. The design gives theta1 and x2' of the first ray and the last. On the last, x1 is given "
    "and y1 is zero; y2 is zero at the second surface's rim; and Cp0 starts from zero, unless the "
    "laws fix it."
)


def topics(formulation: Formulation, module: KernelModule) -> Iterator[Topic]:
    """The laws, and then the closed forms or else the system that is solved."""
    laws, kernels = named_laws(formulation), {kernel.name: kernel for kernel in module.kernels}
    leads = _LAWS if len(formulation.geometry) == 6 else _LAWS | _unnamed_legs(formulation)
    stated = [Formula(law.lhs, law.rhs, leads.get(name, "")) for name, law in laws.items()]
    yield Topic("The laws", "A ray runs in three legs, by way of two surfaces.", stated)

    if not module.constants["HAS_CLOSED_FORMS"]:
        residuals = zip(laws, kernels["residuals"].outputs, strict=False)
        system = [Formula(out.expression, S.Zero, leads.get(name, "")) for name, out in residuals]
        yield Topic("The system that is solved", _SYSTEM, system, "residuals")
        return
    for name, (title, text) in _CLOSED_FORMS.items():
        if name in kernels:
            yield Topic(title, text, list(_formulas(kernels[name])), name)


def result_symbol(name: str) -> Symbol:
    """The symbol for a kernel's output."""
    known = {str(symbol): symbol for symbol in s.VARIABLES}
    return known.get(name, inner_symbol(name, real=True))


def _unnamed_legs(formulation: Formulation) -> dict[str, str]:
    places = range(len(formulation.geometry))
    return {f"geometry[{place}]": "" if place else "The geometry" for place in places}


def _formulas(kernel: Kernel) -> Iterator[Formula]:
    """The steps, the results and any limit."""
    outputs = [output for output in kernel.outputs if output.name != "clearance"]
    results = {result_symbol(output.name): output.expression for output in outputs}
    if kernel.name == "riccati_form":
        series = sum(a * s.r1**power for power, a in enumerate(results))
        yield Formula(d(s.r1) / d(s.theta1), series)
    if kernel.name == "linear_form":
        p, q = results
        yield Formula(d(1 / s.r1) / d(s.theta1), p / s.r1 + q)
    for symbol, value in replace(kernel, outputs=outputs).needed_steps().items():
        yield Formula(symbol, value)
    for symbol, value in results.items():
        yield Formula(symbol, value)
    for name, value in kernel.limit.values.items() if kernel.limit else ():
        yield Formula(result_symbol(name), value, "On the axis, where that is 0/0")

"""Whether a formulation agrees with itself. The solver uses none of these facts."""

from dataclasses import dataclass

import sympy
from sympy import Abs, Basic, Eq, Expr, Float, Matrix, Mul, Symbol, cos, sin, sqrt
from sympy.functions.elementary.trigonometric import TrigonometricFunction
from sympy.polys.rings import sring

from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import (
    FormulationError,
    reduced,
    residual,
    solve_in_turn,
    solve_linear,
)
from dualrefl_derivations.algebra.effort import TooMuchWorkError, bounded, bounded_effort
from dualrefl_derivations.description import Collimated
from dualrefl_derivations.inner import inner_symbol
from dualrefl_derivations.laws import Formulation, fermat, source_point, throughput
from dualrefl_derivations.optics.consistency_in_space import second_snell_law
from dualrefl_derivations.optics.discs import obstacle
from dualrefl_derivations.optics.residuals import law_residuals
from dualrefl_derivations.symbols import d

_ANGLES = (s.theta1, s.theta2, s.theta3)
_STEP = "Snell's law at the main reflector"
_SNELL = f"{_STEP} follows from the other laws"
_POWER_STEP = "power in a tube"
_POWER = "The power in a tube of rays is the same at the feed and in the aperture"


#: A sentence, and the formulas that it introduces.
Step = tuple[str, tuple[Basic, ...]]


@dataclass(frozen=True)
class Check:
    """A statement, and what is left of it after exact reduction: zero if it is proved."""

    name: str
    statement: str
    remainder: Expr
    steps: tuple[Step, ...] = ()

    @property
    def proved(self) -> bool:
        """Whether nothing is left."""
        return bool(self.remainder == 0)


def check(formulation: Formulation) -> list[Check]:
    """Reduce each statement exactly. A mapping, or laws with no optics, have only the first."""
    law_residuals(formulation)
    provers = {_STEP: snell_check}
    if formulation.optics is not None and formulation.energy.has(s.I3):
        provers[_POWER_STEP] = power_check
    if obstacle(formulation) is None:
        provers[f"{_STEP} in three dimensions"] = snell_check_in_space
    checks: list[Check] = []
    for step, prover in provers.items():
        try:
            with bounded_effort():
                checks.append(prover(formulation))
        except (TooMuchWorkError, FormulationError) as error:
            why = getattr(error, "reason", "these laws are too large for a proof")
            done = "".join(
                f". It is {'' if each.proved else 'not '}proved that {each.statement}"
                for each in checks
            )
            raise FormulationError(
                step,
                f"{why}. So this has no proof here, though the laws may be right: "
                f"`dualrefl stress` tests them on designs{done}",
            ) from None
    return checks


def snell_check(formulation: Formulation) -> Check:
    """Snell's law at the main reflector, on the surface that the other laws give.

    The energy law plays no part.
    """
    geometry = [residual(law) for law in formulation.geometry]
    laws = [*map(d, [*geometry, s.alpha + s.beta])]
    slopes = {s.Cp_slope: d(s.Cp) / d(s.x2p), s.beta_slope: d(s.beta) / d(s.theta1)}
    used = ("path", "malus", "feed_malus", "snell_sub")
    for name in (*used, "snell_main"):
        law = residual(getattr(formulation, name))
        if name != "path":
            law = law.xreplace(slopes)
        laws.append(law if law.has(*s.DIFFERENTIALS.values()) else d(law))

    # Any angles and leg lengths make a ray: they place its points.
    points = solve_in_turn(geometry, [s.x1, s.y1, s.x2, s.y2, s.x2p, s.alpha], _STEP)
    # Every law is linear in the changes from one ray to the next, so those can be eliminated.
    changing = (s.alpha, s.Cp0, s.Cp, s.x1, s.y1, s.x2, s.y2, s.theta2, s.rho2, s.rho3, s.r1)
    changes = [*map(d, changing)]
    remainder = _eliminate([law.xreplace(points) for law in laws], changes)
    steps = (
        ("This is to be shown.", (formulation.snell_main,)),
        (
            "By `geometry`, any angles and leg lengths place the points of a ray.",
            tuple(Eq(*pair, evaluate=False) for pair in points.items()),
        ),
        (
            f"Take `geometry` and these laws ({', '.join(used)}) from one ray to the next, with "
            "alpha + beta constant. The energy law is not used.",
            tuple(getattr(formulation, name) for name in used),
        ),
        (
            f"Each is linear in the changes. Use them to remove {', '.join(map(str, changes))} "
            "from the law to be shown, and reduce by sin^2 + cos^2 = 1. This is left.",
            (remainder,),
        ),
    )
    return Check("snell_main", _SNELL, remainder, steps)


def snell_check_in_space(formulation: Formulation) -> Check:
    """The same for the laws of its description, of which its own are the section."""
    assert formulation.optics is not None
    proof = second_snell_law(fermat(formulation.optics))
    return Check("snell_main_in_space", f"{_SNELL} in three dimensions too", *proof)


def _eliminate(laws: list[Expr], unknowns: list[Symbol]) -> Expr:
    """What is left of the last law once the others have removed the unknowns from it.

    The laws are polynomials in sines and cosines, kept reduced by sin^2 + cos^2 = 1, so that the
    result is the zero polynomial exactly when the last law follows.
    """
    exact = list(map(_exact, laws))
    # Laws that hold half angles are polynomials in the sines and cosines of those.
    halves = any(
        call.args[0].diff(angle).is_integer is False
        for law in exact
        for call in law.atoms(TrigonometricFunction)
        for angle in _ANGLES
    )
    factor = 2 if halves else 1
    exact = [_in_sines(law.xreplace({angle: factor * angle for angle in _ANGLES})) for law in exact]
    numerators = [
        sympy.together(bounded(sympy.expand_trig, law)).as_numer_denom()[0] for law in exact
    ]
    circles = [sin(angle) ** 2 + cos(angle) ** 2 - 1 for angle in _ANGLES]
    ring, found = sring([*circles, *(bounded(sympy.expand, top) for top in numerators)])
    relations, rows = found[:3], [row.rem(found[:3]) for row in found[3:]]
    for unknown in map(ring, unknowns):
        holding = [row for row in rows[:-1] if row.degree(unknown) == 1]
        if not holding:
            raise FormulationError(_STEP, f"no law determines {unknown}")
        pivot = min(holding, key=len)
        rows.remove(pivot)
        if len(pivot) * max(map(len, rows)) > 200_000:
            raise TooMuchWorkError
        rows = [
            (row * pivot.diff(unknown) - pivot * row.diff(unknown)).rem(relations)
            if row.degree(unknown) > 0
            else row
            for row in rows
        ]
    left = rows[-1].as_expr().xreplace({angle: angle / factor for angle in _ANGLES})
    return sympy.factor_terms(left)


def _in_sines(law: Expr) -> Expr:
    return law.replace(
        lambda part: isinstance(part, sympy.tan | sympy.cot | sympy.sec | sympy.csc),
        lambda part: part.rewrite("sincos"),
    )


def power_check(formulation: Formulation) -> Check:
    """The power lost in a tube, whose two ends are measured by the described optics alone."""
    sweep, optics = inner_symbol("sweep", real=True), formulation.optics
    assert optics is not None

    def swept(across: Expr, along: Expr) -> Matrix:
        if formulation.symmetry == "axial":
            return Matrix([across * cos(sweep), across * sin(sweep), along])
        return Matrix([across, sweep, along])

    def area(point: Matrix, across: Symbol) -> Expr:
        normal = point.diff(across).cross(point.diff(sweep))
        # Both radii are positive, so the root's absolute value can go.
        root = sqrt(sympy.trigsimp(normal.dot(normal))).replace(Abs, lambda inside: inside)
        return root * d(across)

    start = swept(sin(s.theta1), cos(s.theta1))
    if isinstance(optics.source, Collimated):
        start = swept(source_point(optics.source)[0], 0)
    # What the surfaces pass on is a factor of both sides, so its form does not matter.
    share = throughput(optics)
    factors = [part for part in Mul.make_args(share) if not part.is_Rational]
    names = {part: inner_symbol(f"share{n}", real=True) for n, part in enumerate(factors, 1)}
    if not all(map(formulation.energy.has, names)):
        names = {}
    sent = (s.I1 * area(start, s.theta1) * share).xreplace(names)
    arrived = s.I3 * area(swept(s.x2p, 0), s.x2p) * (cos(s.theta3) if optics.obliquity else 1)
    law = residual(formulation.energy).xreplace(names)
    density = solve_linear(_exact(law), s.I3, _POWER_STEP)
    remainder = reduced(_exact(sent - arrived.xreplace(names)).subs(s.I3, density))
    named = tuple(Eq(name, part, evaluate=False) for part, name in names.items())
    steps = (
        *[("Name the factors of the share that the surfaces pass on.", named)] * bool(names),
        ("By the described optics alone, this power enters a tube and gets through.", (sent,)),
        ("This power crosses the aperture.", (arrived,)),
        ("The energy law gives I3. No other law is used.", (Eq(s.I3, density, evaluate=False),)),
        ("With it, this is the difference between the two powers.", (remainder,)),
    )
    return Check("power", _POWER, remainder.xreplace({v: k for k, v in names.items()}), steps)


def _exact(expression: Expr) -> Expr:
    """1.5 is 3/2. Only floats are touched, since SymPy would round a long fraction too."""
    floats = expression.atoms(Float)
    return expression.xreplace({x: sympy.nsimplify(x, rational=True) for x in floats})

"""Described laws for surfaces with no axis, as named steps that end in residuals.

A ray has six unknowns: its point a of a unit disc that stands for the source, its point in the
aperture, r1 and rho3. Two of them name the ray, and four laws fix the rest: Snell's at the first
surface toward each of two neighbours u and v, the path, and energy.
"""

from collections.abc import Collection, Iterator
from dataclasses import fields

from sympy import Expr, Matrix, S, Symbol, rot_axis2, sqrt

from dualrefl_derivations import laws
from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import (
    Steps,
    differentiated,
    real_change,
    residual,
    solve_in_turn,
    with_short_constants,
)
from dualrefl_derivations.description import RingSource
from dualrefl_derivations.inner import inner_symbol, inner_symbols
from dualrefl_derivations.laws import Formulation, SpatialLaws
from dualrefl_derivations.optics import offset
from dualrefl_derivations.optics.offset import a_x, a_y, components

NEIGHBOURS = "uv"
#: The feed's axis from +z toward +x, and the radius of a collimated beam.
feed_tilt, beam = inner_symbols("feed_tilt beam")
#: The slopes of the path over the aperture.
Cp_x, Cp_y = inner_symbols("Cp_x Cp_y")
_STEP = "a ray in three dimensions"


def rate(quantity: Symbol, neighbour: str) -> Symbol:
    return inner_symbol(f"{quantity}_{neighbour}", real=True)


def obstacle(formulation: Formulation) -> str | None:
    """Why the laws hold only for surfaces with an axis, if they do."""
    if (optics := formulation.optics) is None:
        return "they have no description"
    if formulation.symmetry != "axial":
        return "they are for cylinders"
    if isinstance(optics.source, RingSource):
        return "a ring source needs an axis"
    described = laws.describe("", optics.source, *optics.surfaces, obliquity=optics.obliquity)
    for law in (key.name for key in fields(Formulation)):
        is_free = law in ("name", "parameters", "optics")
        if not is_free and getattr(formulation, law) != getattr(described, law):
            return f"their `{law}` was written for the plane alone, and not derived by `describe`"
    ray = laws.ANY_RAY
    vectors = *ray.points, *ray.legs, *ray.turns, *ray.moves, *map(laws.step, ray.points)
    if taken := [symbol for symbol in formulation.parameters if Matrix(vectors).has(symbol)]:
        return f"the name of their parameter {taken[0]} is that of a ray's own quantity"
    return None


def ray_steps() -> Steps:
    """Its points and legs, whatever the surfaces do, and how they change toward each neighbour.

    A point source has no ``beam``, and a collimated one no ``cone``.
    """
    turned = rot_axis2(-feed_tilt)
    steps = components(laws.at_feed, turned * Matrix([beam * a_x, beam * a_y, 0]))
    steps |= components(laws.first_leg, turned * offset.DIRECTION.subs(offset.tilt, 0))
    legs = [residual(law).subs(laws.at_aperture[2], 0) for law in laws.SPATIAL.geometry]
    steps |= solve_in_turn(legs[:3], list(laws.at_sub), _STEP)
    toward_neighbours: Steps = {}
    for name, turn in zip(NEIGHBOURS, laws.turns, strict=True):
        given = {unknown: rate(unknown, name) for unknown in (a_x, a_y, s.r1)}
        changes, rates = differentiated(steps, given, name)
        either = (laws.at_feed + laws.first_leg).xreplace(rates)
        toward_neighbours |= changes | components(turn, either)
    steps |= solve_in_turn(legs[6:], list(laws.at_main), _STEP)
    between = Matrix(list(solve_in_turn(legs[3:6], list(laws.second_leg), _STEP).values()))
    steps[s.rho2] = sqrt(sum(part**2 for part in between.subs(s.rho2, 1)))
    return steps | components(laws.second_leg, between) | toward_neighbours


def exit_steps(spatial: SpatialLaws) -> Steps:
    """Malus holds for any step in the aperture, which gives the last leg's direction."""
    step, third = laws.along_aperture[:2], laws.third_leg
    law = residual(spatial.malus).subs(s.d(s.Cp), Cp_x * step[0] + Cp_y * step[1])
    steps = {}
    for along, part in zip(step, third, strict=False):
        # A user's index may be long, and this needs no reducing.
        balance = law.diff(along)
        steps[part] = with_short_constants(-balance.subs(part, 0) / balance.diff(part))
    return steps | {third[2]: sqrt(1 - third[0] ** 2 - third[1] ** 2)}


def law_steps(spatial: SpatialLaws) -> Steps:
    """Snell's law says that one vector is normal to every step along a surface."""
    steps: Steps = {}
    for name, law, along in (
        ("sub", spatial.snell_sub, laws.along_sub),
        ("main", spatial.snell_main, laws.along_main),
    ):
        normal = [real_change(-residual(law), {part: S.One}) for part in along]
        steps |= dict(zip(_inner_vector(f"{name}_normal"), normal, strict=True))
    for name in NEIGHBOURS:
        along = Matrix([rate(part, name) for part in laws.at_sub])
        steps[inner_symbol(f"snell_{name}", real=True)] = _inner_vector("sub_normal").dot(along)
    path, energy, throughput = inner_symbols("path energy throughput")
    steps |= spatial.sines
    # The source is a wavefront, on which the path begins.
    steps[path] = residual(spatial.path).subs(s.Cp0, 0)
    steps |= {energy: residual(spatial.energy), throughput: spatial.throughput}
    return {name: with_short_constants(value) for name, value in steps.items()}


def partial_derivatives(steps: Steps, varying: Collection[Symbol]) -> Iterator[tuple[str, Expr]]:
    """Of each step by whatever varies and stands in it, as STEP_by_NAME. The caller chains them."""
    for name, value in steps.items():
        for by in sorted(value.free_symbols & {*varying, *steps}, key=str):
            yield f"{name}_by_{by}", real_change(value, {by: S.One})


def _inner_vector(name: str) -> Matrix:
    return Matrix(inner_symbols(f"{name}_x {name}_y {name}_z"))

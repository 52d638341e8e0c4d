"""The geometrical-optics figures of every design in a grid, a block at a time."""

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from dualrefl.design.batch import ANGLE_KEYS, MODEL_KEYS, Batch, can_be_array
from dualrefl.design.schema import Design
from dualrefl.errors import DualreflError, InputError
from dualrefl.numerics.arrays import Array, Flags, Indices
from dualrefl.numerics.panels import PANELS_AT_ONCE, pieces
from dualrefl.progress import Progress
from dualrefl.studies.sweep.grid import Grid, with_values
from dualrefl.studies.sweep.statuses import CODES, OK, code_of
from dualrefl.synthesis.kernels import Kernels, kernels_for
from dualrefl.synthesis.meridional.core import solve_batch
from dualrefl.synthesis.meridional.curvature import sharpest_bends
from dualrefl.synthesis.meridional.efficiency import classical_efficiency, shaped_efficiency
from dualrefl.synthesis.meridional.energy import PowerBalance
from dualrefl.synthesis.meridional.mapping import Mappings
from dualrefl.synthesis.meridional.problem import Problem
from dualrefl.synthesis.meridional.refusals import STATUSES, Codes, sizes_fit
from dualrefl.synthesis.meridional.solve import synthesize

COLUMNS = (
    *("sub_depth", "main_depth"),
    *("sub_curvature_radius", "main_curvature_radius"),
    "optics_efficiency",
)
_BLOCK = 8 * PANELS_AT_ONCE
_FROM_SOLVER = np.array([CODES[name] for name in STATUSES], np.uint8)
#: A design that its batch could not solve is tried alone, where it may have far more panels.
_TRY_ALONE = CODES["convergence"]


@dataclass(frozen=True, eq=False)
class Optics:
    """``figures`` has a row for each of ``COLUMNS``, and NaN where the status is not OK."""

    status: Codes
    figures: Array
    #: The aperture radius of the ray to blame, and NaN where there is none.
    fault_radius: Array


def solve_grid(grid: Grid, kernels: Kernels | None, progress: Progress) -> Optics:
    status = np.full(grid.size, CODES["invalid"], np.uint8)
    found = Optics(status, np.full((len(COLUMNS), grid.size), np.nan), np.full(grid.size, np.nan))
    done = 0
    for rows, batch in _blocks(grid):
        laws = kernels_for(batch.design, kernels)
        # Overflow on the way to an impossible design ends up in its status.
        with np.errstate(all="ignore"), _one_thread(batch):
            _solve_block(found, rows, batch, laws)
        alone = rows[status[rows] == _TRY_ALONE].tolist()
        done += len(rows) - len(alone)
        for row in alone:
            progress("synthesis", done / grid.size)
            if isinstance(result := synthesize_row(grid.design_at(row), kernels), DualreflError):
                status[row], found.fault_radius[row] = (
                    code_of(result),
                    getattr(result, "radius", None),
                )
            else:
                status[row], found.figures[:, row], found.fault_radius[row] = OK, result, np.nan
            done += 1
        progress("synthesis", done / grid.size)
    return found


def _one_thread(batch: Batch) -> AbstractContextManager[object]:
    """The matrix products are too small to share out: idle threads would only spin."""
    return _libraries().limit(limits=1) if batch.count > 100 else nullcontext()


_libraries = cache(ThreadpoolController)


def _blocks(grid: Grid) -> Iterator[tuple[Indices, Batch]]:
    """Rows with allowed values, in an order that brings together those that can share work."""
    slowest = [*MODEL_KEYS, *ANGLE_KEYS, "geometry.inner_diameter", "geometry.main_diameter"]
    stride = {axis: math.prod(grid.shape[n + 1 :]) for n, axis in enumerate(grid.axes)}
    allowed = {axis: np.flatnonzero(axis.allowed) for axis in grid.axes}
    outer = [axis for axis in grid.axes if not can_be_array(grid.design, axis.key)]
    inner = sorted(
        (axis for axis in grid.axes if axis not in outer),
        key=lambda axis: slowest.index(axis.key) if axis.key in slowest else len(slowest),
    )
    shape = [len(allowed[axis]) for axis in inner]
    for batch_index in np.ndindex(*(len(allowed[axis]) for axis in outer)):
        fixed = {axis: allowed[axis][n] for axis, n in zip(outer, batch_index, strict=True)}
        places = fixed | {axis: allowed[axis][0] for axis in inner}
        design = with_values(grid.design, {axis.key: axis.values[n] for axis, n in places.items()})
        first_row = sum(stride[axis] * place for axis, place in fixed.items())
        for start in range(0, math.prod(shape), _BLOCK):
            flat = np.arange(start, min(start + _BLOCK, math.prod(shape)))
            rows, varied = np.full(len(flat), first_row), {}
            for axis, n in zip(inner, np.unravel_index(flat, [*shape, 1]), strict=False):
                rows += stride[axis] * allowed[axis][n]
                varied[axis.key] = axis.values[allowed[axis][n]]
            yield rows, Batch(design, varied, len(rows))


def synthesize_row(design: Design, kernels: Kernels | None) -> list[float] | DualreflError:
    """One design's figures by ``synthesize``, or why it has none."""
    try:
        with np.errstate(all="ignore"):
            antenna = synthesize(design, kernels=kernels)
            bends, efficiency = (antenna.sub_bend, antenna.main_bend), antenna.efficiency.optics
    except DualreflError as error:
        return error
    except ArithmeticError:
        return InputError("its numbers are too large or too small to compute with")
    radii = [math.nan if bend.least_radius is None else bend.least_radius for bend in bends]
    return [antenna.sub_depth, antenna.main_depth, *radii, efficiency]


def _solve_block(found: Optics, rows: Indices, batch: Batch, kernels: Kernels) -> None:
    possible = np.broadcast_to(sizes_fit(batch.geometry, kernels), batch.count)
    found.status[rows] = np.where(possible, _TRY_ALONE, CODES["size"])
    designs = np.flatnonzero(possible)
    in_batch = designs.size and kernels.has_linear_form
    try:
        problem = Problem(batch, kernels).take(designs) if in_batch else None
    except DualreflError as error:
        found.status[rows[designs]] = code_of(error)
        return
    if problem is None or batch.design.shapes_for_near_field:
        return
    # A caller's function may fail, or a number overflow, for only some of the designs.
    with suppress(DualreflError, ArithmeticError):
        for some, mappings, efficiency in _mapped(problem, _new_mapping(batch, designs)):
            _solve_piece(found, rows[designs[some]], problem.take(some), mappings, efficiency)


def _solve_piece(
    found: Optics, rows: Indices, problem: Problem, mappings: Mappings | None, efficiency: Array
) -> None:
    faults, solvable, solved = solve_batch(problem, mappings)
    status = _FROM_SOLVER[faults.status]
    if solved is not None and (sound := np.flatnonzero(solved.faults.sound)).size:
        bends = sharpest_bends(solved, "sub")[0], sharpest_bends(solved, "main")[0]
        figures = np.array([*solved.depths, *bends, efficiency[solvable]])[:, sound]
        if mappings is None:
            pairs = solved.problem.take(sound), solved.depth[sound]
            figures[-1] = np.multiply(*classical_efficiency(*pairs))
        finite = np.isfinite(figures).all(axis=0)
        status[solvable[sound[~finite]]] = _TRY_ALONE
        found.figures[:, rows[solvable[sound[finite]]]] = figures[:, finite]
    found.status[rows], found.fault_radius[rows] = status, faults.radius


def _new_mapping(batch: Batch, designs: Indices) -> Flags:
    """Whether each of some designs pairs its rays otherwise than the one before it."""
    new: Flags = np.arange(len(designs)) == 0
    numbers = [batch.varied[key] for key in (*ANGLE_KEYS, *MODEL_KEYS) if key in batch.varied]
    hole = np.broadcast_to(np.divide(*batch.geometry.lit_radii), batch.count)
    for values in (*numbers, hole):
        new[1:] |= np.diff(values[designs]) != 0
    return new


def _mapped(problem: Problem, new: Flags) -> Iterator[tuple[Indices, Mappings | None, Array]]:
    """Runs of designs, with their mappings and efficiencies: found once for all that share them."""
    if problem.amplitude is None:
        for some in pieces(np.full(problem.count, 1 + len(problem.feed.knots) // 8)):
            yield some, None, np.full(len(some), np.nan)
        return
    firsts, mapping_of = np.flatnonzero(new), new.cumsum() - 1
    wanted = problem.design.aperture
    # Each sample of a Taylor taper is a series, which takes memory for every term.
    weight = 1 + len(problem.feed.knots) + len(problem.aperture.knots)
    weight += wanted.nbar if wanted.model == "taylor" else 0
    for kinds in pieces(np.full(len(firsts), weight)):
        balance = PowerBalance(problem.take(firsts[kinds]))
        mappings, efficiency = balance.mappings(), np.multiply(*shaped_efficiency(balance))
        designs = np.flatnonzero((mapping_of >= kinds[0]) & (mapping_of <= kinds[-1]))
        which = mapping_of[designs] - kinds[0]
        for piece in pieces(mappings.panels.counts[which]):
            yield designs[piece], mappings.take(which[piece]), efficiency[which[piece]]

"""The geometrical-optics figures of every design in a grid, a block at a time."""

import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
from threadpoolctl import ThreadpoolController

from dualrefl.design.schema import Design
from dualrefl.errors import DualreflError, InputError
from dualrefl.numerics.arrays import Array
from dualrefl.sweeps.batch import ANGLE_KEYS, MODEL_KEYS, Batch, Family, can_be_array
from dualrefl.sweeps.classical import conic_efficiency, conic_mappings
from dualrefl.sweeps.efficiency import aperture_knots, feed_knots, shaped_efficiency
from dualrefl.sweeps.energy import Mappings, count_knots, find_mappings, new_mapping
from dualrefl.sweeps.grid import Grid, with_values
from dualrefl.sweeps.integrals import Integrals
from dualrefl.sweeps.statuses import CODES, DOUBT, OK, Codes, Indices, code_of
from dualrefl.sweeps.strips import STRIPS_AT_ONCE, Strips, pieces
from dualrefl.sweeps.subreflector import Solutions, solve
from dualrefl.sweeps.survey import screen, screen_phase, survey
from dualrefl.synthesis.kernels import Kernels, kernels_for
from dualrefl.synthesis.solve import synthesize

COLUMNS = (
    *("sub_depth", "main_depth"),
    *("sub_curvature_radius", "main_curvature_radius"),
    "optics_efficiency",
)
_BLOCK = 8 * STRIPS_AT_ONCE

#: Is called with the name of the present task and the fraction of it done.
Progress = Callable[[str, float], None]


@dataclass(frozen=True, eq=False)
class Optics:
    """``figures`` has a row for each of ``COLUMNS``, and NaN where the status is not OK."""

    status: Codes
    figures: Array


def survey_grid(grid: Grid, kernels: Kernels | None, progress: Progress) -> Optics:
    # Once glibc has freed a block this large, it stops handing each kernel's temporaries back to
    # the system. Faulting them in again would take a third of the time.
    np.empty(30_000_000, np.uint8)
    status = np.full(grid.size, CODES["invalid"], np.uint8)
    figures = np.full((len(COLUMNS), grid.size), np.nan)
    done = 0
    for rows, batch in _blocks(grid, kernels):
        # Overflow on the way to an impossible design ends up in its status.
        with np.errstate(all="ignore"), _one_thread(batch):
            status[rows], found = _at_once(batch)
        figures[:, rows] = np.where(status[rows] == OK, found, np.nan)
        doubtful = rows[status[rows] == DOUBT].tolist()
        done += len(rows) - len(doubtful)
        for row in doubtful:
            progress("synthesis", done / grid.size)
            if isinstance(result := synthesize_row(grid.design_at(row), kernels), DualreflError):
                status[row] = code_of(result)
            else:
                status[row], figures[:, row] = OK, result
            done += 1
        progress("synthesis", done / grid.size)
    return Optics(status, figures)


def _one_thread(batch: Batch) -> AbstractContextManager[object]:
    """The matrix products are too small to share out: idle threads would only spin."""
    return _libraries().limit(limits=1) if batch.count > 100 else nullcontext()


_libraries = cache(ThreadpoolController)


def _blocks(grid: Grid, kernels: Kernels | None) -> Iterator[tuple[Indices, Batch]]:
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
    for family_index in np.ndindex(*(len(allowed[axis]) for axis in outer)):
        fixed = {axis: allowed[axis][n] for axis, n in zip(outer, family_index, strict=True)}
        places = fixed | {axis: allowed[axis][0] for axis in inner}
        design = with_values(grid.design, {axis.key: axis.values[n] for axis, n in places.items()})
        family = Family(design, kernels_for(design, kernels))
        first_row = sum(stride[axis] * place for axis, place in fixed.items())
        for start in range(0, math.prod(shape), _BLOCK):
            flat = np.arange(start, min(start + _BLOCK, math.prod(shape)))
            rows, varied = np.full(len(flat), first_row), {}
            for axis, n in zip(inner, np.unravel_index(flat, [*shape, 1]), strict=False):
                rows += stride[axis] * allowed[axis][n]
                varied[axis.key] = axis.values[allowed[axis][n]]
            yield rows, Batch(family, len(rows), varied)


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


def _at_once(batch: Batch) -> tuple[Codes, Array]:
    status, figures = screen(batch), np.full((len(COLUMNS), batch.count), np.nan)
    designs, family = np.flatnonzero(status == OK), batch.family
    if not designs.size:
        return status, figures
    try:
        family.design.feed_pattern, family.design.aperture_field  # noqa: B018
    except DualreflError as error:
        status[designs] = code_of(error)
        return status, figures

    try:
        status[designs] = screen_phase(batch.take(designs))
        designs = np.flatnonzero(status == OK)
        if designs.size and family.kernels.has_linear_form:
            shape = _classical if family.classical else _shaped
            for solved_rows, solved, efficiency in shape(batch.take(designs)):
                rows = designs[solved_rows]
                status[rows], figures[:-1, rows] = _surveyed(solved)
                figures[-1, rows] = efficiency
    except (DualreflError, ArithmeticError):
        # A function has failed or a number overflowed, perhaps for only some of the designs.
        status[designs] = DOUBT
    status[(status == OK) & ~np.isfinite(figures).all(axis=0)] = DOUBT
    return status, figures


def _surveyed(solved: Solutions, again: bool = True) -> tuple[Codes, Array]:
    counts, sound = solved.strips.counts, np.flatnonzero(solved.status == OK)
    status, figures = solved.status.copy(), np.full((len(COLUMNS) - 1, len(counts)), np.nan)
    for piece in pieces(counts[sound]):
        some = solved if len(piece) == len(counts) else solved.take(sound[piece])
        status[sound[piece]], figures[:, sound[piece]] = survey(some)
    if again and (unsure := sound[status[sound] == DOUBT]).size:
        # Four times the samples settle most designs that lie near a limit.
        closer = solved.take(unsure)
        closer = replace(closer, strips=Strips.joined([closer.strips.halves().halves()]))
        status[unsure], figures[:, unsure] = _surveyed(closer, again=False)
    return status, figures


def _classical(batch: Batch) -> Iterator[tuple[Indices, Solutions, Array]]:
    def pair(some: Batch, designs: Indices, depth: Array) -> Mappings:
        return conic_mappings(some.take(designs), depth)

    for piece in pieces(np.full(batch.count, 1 + count_knots(batch))):
        some = batch.take(piece)
        solved = solve(some, partial(pair, some))
        efficiency = np.full(some.count, np.nan)
        if (sound := np.flatnonzero(solved.status == OK)).size:
            efficiency[sound] = conic_efficiency(some.take(sound), solved.depth[sound])
        yield piece, solved, efficiency


def _shaped(batch: Batch) -> Iterator[tuple[Indices, Solutions, Array]]:
    """The mapping and the efficiency are found once for all the designs that share them."""

    def pair(found: Mappings, which: Indices, designs: Indices, _depth: Array) -> Mappings:
        return Mappings(found.strips.take(which[designs]), found.status[which[designs]])

    new = new_mapping(batch)
    firsts, mapping_of = np.flatnonzero(new), new.cumsum() - 1
    wanted = batch.family.design.aperture
    # Each sample of a Taylor taper is a series, which takes memory for every term.
    weight = 1 + count_knots(batch) + (wanted.nbar if wanted.model == "taylor" else 0)
    for kinds in pieces(np.full(len(firsts), weight)):
        distinct = batch.take(firsts[kinds])
        feed = Integrals(distinct, Batch.feed_density, feed_knots(distinct))
        aperture = Integrals(distinct, Batch.aperture_density, aperture_knots(distinct))
        found = find_mappings(distinct, feed, aperture)
        efficiency = shaped_efficiency(distinct, feed, aperture)

        designs = np.flatnonzero((mapping_of >= kinds[0]) & (mapping_of <= kinds[-1]))
        which = mapping_of[designs] - kinds[0]
        for piece in pieces(found.strips.counts[which]):
            solved = solve(batch.take(designs[piece]), partial(pair, found, which[piece]))
            yield designs[piece], solved, efficiency[which[piece]]

"""An offset reflector's heights on a square grid: an x-y-z table, and GRASP's .sfc and .rim."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dualrefl.errors import InputError
from dualrefl.exports.chords import MARGIN, rim_polygon
from dualrefl.exports.job import ExportedFile, ExportJob, number_rows, text_file
from dualrefl.exports.sheet import SplineSheet, fit_sheet
from dualrefl.model.surfaces.framed import Frame, FramedSurface
from dualrefl.numerics.arrays import Array

MOST_NODES = 2_000_000
_LEAST_STEPS = 50
_HEIGHTS_A_LINE = 4
#: A tolerance above this share of the diameter is quickly met, and needs no forecast.
_SAFE = 2e-6


class _Grid(NamedTuple):
    #: Shaped (x, y, 3).
    nodes: Array
    step: float
    #: Which nodes the rim holds.
    inside: NDArray[np.bool_]
    #: Of straight lines between neighbours, along the sides and the diagonals of the cells.
    error: float


def xyz_files(job: ExportJob) -> Iterator[ExportedFile]:
    _require_few_nodes(job)
    for sheet in job.sheets:
        grid = _grid(job, sheet)
        rim, rim_error = rim_polygon(sheet.surface, job.tolerance / 2, longest=grid.step / 2)
        points = np.vstack([grid.nodes[grid.inside], rim])
        header = ",".join(f"{axis}_{job.unit}" for axis in "xyz")
        text = text_file(header, *number_rows(points.T * job.scale, ","))
        note = f"steps of {job.length_text(grid.step)}, then {len(rim):,} on the rim"
        name, error = f"{sheet.surface.name}.csv", max(grid.error, rim_error)
        yield ExportedFile(name, "table", job.unit, len(points), error, note, text)
    yield _frames(job, "table")


def sfc_files(job: ExportJob) -> Iterator[ExportedFile]:
    _require_few_nodes(job)
    for sheet in job.sheets:
        name, grid, note = sheet.surface.name, _grid(job, sheet), f"lengths in {job.unit}"
        nodes, heading = grid.nodes * job.scale, f"dualrefl {name}: {note}"
        heights = list(number_rows([nodes[..., 2].ravel()]))
        starts = range(0, len(heights), _HEIGHTS_A_LINE)
        text = text_file(
            heading,
            *number_rows([*nodes[0, 0, :2], *nodes[-1, -1, :2]]),
            f"{nodes.shape[0]} {nodes.shape[1]}",
            *(" ".join(heights[start : start + _HEIGHTS_A_LINE]) for start in starts),
        )
        yield ExportedFile(f"{name}.sfc", "sfc", job.unit, len(heights), grid.error, note, text)
        rim, error = rim_polygon(sheet.surface, job.tolerance)
        text = text_file(heading, str(len(rim)), *number_rows(rim.T[:2] * job.scale))
        yield ExportedFile(f"{name}.rim", "sfc", job.unit, len(rim), error, note, text)
    yield _frames(job, "sfc")


def _frames(job: ExportJob, format_name: str) -> ExportedFile:
    (main, sub), feed = job.framed, job.system.feed
    frames = {"main": main.frame, "sub": sub.frame, "feed": Frame(feed.position, feed.axes)}
    origins = np.array([frame.origin for frame in frames.values()]) * job.scale
    axes = np.array([frame.axes.ravel() for frame in frames.values()])
    header = ["part", *(f"origin_{along}_{job.unit}" for along in "xyz")]
    header += [f"{axis}_axis_{along}" for axis in "xyz" for along in "xyz"]
    rows = zip(frames, number_rows([origins, axes], ","), strict=True)
    text = text_file(",".join(header), *map(",".join, rows))
    note = "places the tables, the GRASP files and the feed"
    return ExportedFile("frames.csv", format_name, job.unit, 0, None, note, text)


def _require_few_nodes(job: ExportJob) -> None:
    """Refuse a tolerance that is far too fine, before the work of fitting to it."""
    if job.tolerance > _SAFE * job.system.main.diameter:
        return
    if job.tolerance < 0.9 * (least := _least_tolerance(job)):
        raise _too_many_nodes(job, least)


def _too_many_nodes(job: ExportJob, least: float) -> InputError:
    return InputError(
        f"this tolerance needs more than {MOST_NODES:,} points on a grid; try `tolerance` "
        f"{1.5 * max(least, job.tolerance):.2g}{job.design.length_unit}"
    )


def _least_tolerance(job: ExportJob) -> float:
    return max(_finest_grid_error(job, each) for each in job.framed if each.is_single_valued)


def _finest_grid_error(job: ExportJob, surface: FramedSurface) -> float:
    """Foretold from a coarse grid, since a chord's error goes as the square of its length."""
    rough = max(1e-4 * float(np.ptp(surface.rim(8), axis=0).max()), 10 * surface.error)
    sheet, rim = fit_sheet(surface, rough), rim_polygon(surface, rough)[0]
    sides = np.diff(sheet.corners, axis=0)
    coarse = float(sides.min()) / _LEAST_STEPS
    finest = coarse * job.scale
    while np.prod(sides * job.scale / _round_below(finest) + 1) <= MOST_NODES:
        finest = _round_below(finest)
    error = _grid_of_step(sheet, rim, coarse).error - sheet.error
    return error * (finest / job.scale / coarse) ** 2 / MARGIN


def _grid(job: ExportJob, sheet: SplineSheet) -> _Grid:
    """Nodes at whole multiples of a step that is a round number in the files' unit."""
    rim, (low, high) = rim_polygon(sheet.surface, job.tolerance / 2)[0], sheet.corners
    step = float((high - low).min()) / _LEAST_STEPS
    while True:
        step = _round_below(step * job.scale) / job.scale
        if np.prod(np.floor(high / step) - np.ceil(low / step) + 1) > MOST_NODES:
            raise _too_many_nodes(job, _least_tolerance(job))
        grid = _grid_of_step(sheet, rim, step)
        if grid.error <= MARGIN * job.tolerance:
            return grid
        step *= np.sqrt((MARGIN * job.tolerance - sheet.error) / (grid.error - sheet.error))


def _grid_of_step(sheet: SplineSheet, rim: Array, step: float) -> _Grid:
    x, y = (
        step * np.arange(np.ceil(low / step), np.floor(high / step) + 1)
        for low, high in sheet.corners.T
    )
    nodes = sheet.points(np.dstack(np.meshgrid(x, y, indexing="ij")))
    # A cell that the rim crosses counts too.
    error = _chord_error(sheet, nodes, _within(rim, nodes, reach=np.sqrt(2) * step))
    return _Grid(nodes, step, _within(rim, nodes), error)


def _chord_error(sheet: SplineSheet, nodes: Array, used: NDArray[np.bool_]) -> float:
    """A chord is furthest from the surface at its middle."""
    start, end, whole = slice(None, -1), slice(1, None), slice(None)
    sides = [((start, whole), (end, whole)), ((whole, start), (whole, end))]
    diagonals = [((start, start), (end, end)), ((start, end), (end, start))]
    return max(
        sheet.miss(((nodes[one] + nodes[other]) / 2)[used[one] & used[other]])
        for one, other in sides + diagonals
    )


def _within(rim: Array, points: Array, reach: float = 0.0) -> NDArray[np.bool_]:
    """Which points the polygon holds, if each is first moved ``reach`` toward the origin."""
    corners, places = (array[..., 0] + 1j * array[..., 1] for array in (rim, points))
    corners = corners[np.argsort(np.angle(corners))]
    following = np.searchsorted(np.angle(corners), np.angle(places))
    start, end = corners[following - 1], corners[following % len(corners)]
    moved = np.exp(1j * np.angle(places)) * (np.abs(places) - reach)
    return np.asarray(((end - start).conj() * (moved - start)).imag > 0)


def _round_below(length: float) -> float:
    decade = 10.0 ** np.floor(np.log10(length))
    return float(next(decade * digit for digit in (5, 2.5, 2, 1, 0.5) if decade * digit < length))

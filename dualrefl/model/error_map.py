"""From a measured map of errors, to a smooth departure of a surface and the roughness left over."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from dualrefl.errors import InputError
from dualrefl.model.surfaces.displaced import Footprint
from dualrefl.model.surfaces.surface import Surface
from dualrefl.model.system import System
from dualrefl.numerics.arrays import Array, ComplexArray, Flags
from dualrefl.numerics.discs import PolarGrid
from dualrefl.numerics.zernike_sums import ZernikeSum, fit_zernike
from dualrefl.readers.error_map import ErrorMap, read_error_map

_DEGREE, _FEWEST_POINTS = 32, 12
_SAMPLES = PolarGrid(48, 128)
#: A place is in a gap if the nearest point is this many times their mean spacing away.
_GAP = 2.0
#: The largest share of a surface that gaps may cover.
_MOST_GAPS = 0.15


class MappedErrors(NamedTuple):
    #: Along z, over the surface's `Footprint`.
    heights: ZernikeSum
    #: The root mean square of half the path that finer detail adds.
    roughness: float
    warnings: list[str]


def mapped_errors(system: System, name: str, path: Path, along: str | None) -> MappedErrors:
    """For "sub" or "main". An error along the normal is positive toward the arriving rays."""
    surface, unit = getattr(system, name), system.length_unit
    given, footprint = read_error_map(path, unit), Footprint.of(surface)
    doubts = [] if along or given.along else [_unstated(path, name)]
    places, errors = _on_surface(given, surface, path, unit, doubts)
    samples = surface.interpolant.grid.spread(surface.interpolant.points, _SAMPLES)
    areas = surface.interpolant.grid.spread(surface.interpolant.areas, _SAMPLES)
    doubts += _gaps(places, samples, np.abs(areas[2]) * _is_lit(system, name, samples), path, unit)
    _require_slight(system, errors, given.has_unit, path)

    disc, known = footprint.on_disc(places), footprint.on_disc(samples[0] + 1j * samples[1])
    upright, effect = (
        fit_zernike(known, values, 12)(disc) for values in _slants(system, name, samples, areas)
    )
    if (along or given.along) != "z":
        errors = errors / upright
    heights = fit_zernike(disc, errors, _DEGREE)
    roughness = math.sqrt(np.mean((effect * (errors - heights(disc))) ** 2))
    if roughness > 0.1 * math.sqrt(np.mean((effect * errors) ** 2)):
        doubts.append(
            f"{path.name} has detail finer than degree {_DEGREE} of Zernike's terms, or noise. It "
            f"is counted by Ruze's law, as a random error of {roughness:.2g} {unit}."
        )
    return MappedErrors(heights, roughness, doubts)


def _unstated(path: Path, name: str) -> str:
    return (
        f"{path.name} does not say which way its errors are measured, so they are taken along the "
        f'normal. Set as_built.{name}.errors_along to "normal" or "z".'
    )


def _on_surface(
    given: ErrorMap, surface: Surface, path: Path, unit: str, doubts: list[str]
) -> tuple[ComplexArray, Array]:
    """The points within the rim, once the map is known to be of this surface."""
    places, footprint = given.places, Footprint.of(surface)
    if len(np.unique(places)) < _FEWEST_POINTS:
        raise InputError(f"{path} has too few points for a map: it needs {_FEWEST_POINTS}")
    widths = np.ptp(places.real), np.ptp(places.imag)
    if not 0.45 < max(widths[0] / footprint.half_x, widths[1] / footprint.half_y) / 2 < 2.1:
        raise InputError(
            f"the points of {path} span {widths[0]:.4g} by {widths[1]:.4g} {unit}, and the surface "
            f"{2 * footprint.half_x:.4g} by {2 * footprint.half_y:.4g}. If their unit is wrong, "
            "put the right one in the headings, as in x_mm and y_mm."
        )
    if abs(footprint.centre) > max(footprint.half_x / 2, 4 * abs(places.mean())):
        places = places + footprint.centre
        doubts.append(
            f"The points of {path.name} lie about x = y = 0, so they are taken from the surface's "
            f"centre, which is at x = {footprint.centre.real:.6g} {unit}."
        )
    is_within = np.abs(footprint.on_disc(places)) <= 1.001
    if is_within.sum() < max(_FEWEST_POINTS, len(places) / 5):
        raise InputError(
            f"{len(places) - is_within.sum():,} of the {len(places):,} points of {path} lie beyond "
            f"the rim. Give x and y in the antenna's axes, where the surface's centre is at "
            f"x = {footprint.centre.real:z.6g}, y = {footprint.centre.imag:z.6g} {unit}."
        )
    if beyond := len(places) - is_within.sum():
        doubts.append(
            f"{beyond:,} of the {len(places):,} points of {path.name} lie beyond the rim, and are "
            "left out."
        )
    return places[is_within], given.errors[is_within]


def _is_lit(system: System, name: str, samples: Array) -> Flags:
    """Nobody can measure a dish in its subreflector's shadow, and nobody need."""
    is_shaded = name == "main" and system.has_axis and system.optics.has_two_mirrors
    return np.asarray(np.hypot(*samples[:2]) >= is_shaded * system.sub.diameter / 2)


def _gaps(places: ComplexArray, samples: Array, areas: Array, path: Path, unit: str) -> list[str]:
    from scipy.spatial import KDTree

    weights, distinct = areas * _SAMPLES.areas, np.unique(places)
    tree = KDTree(np.column_stack([distinct.real, distinct.imag]))
    distances = np.asarray(tree.query(samples[:2].T)[0])
    # Whatever is narrower than the finest term is no gap, however dense the points.
    least = max(_GAP / math.sqrt(len(distinct)), 1 / _DEGREE) * math.sqrt(weights.sum())
    share, worst = (
        np.average(distances > least, weights=weights),
        (distances * (areas > 0)).argmax(),
    )
    if not share:
        return []
    where = (
        f"there is no point within {distances[worst]:.3g} {unit} of x = {samples[0, worst]:z.4g}, "
        f"y = {samples[1, worst]:z.4g}"
    )
    spans = np.linalg.eigvalsh(np.cov(places.real, places.imag))
    if share > _MOST_GAPS or spans[0] < 1e-3 * spans[1]:
        raise InputError(
            f"gaps in {path} cover {share:.0%} of the surface: {where}. Fill them in, with zeros "
            "if the surface is true there; or check the unit of x and y."
        )
    return [f"{path.name} has a gap, which is bridged smoothly: {where}."]


def _require_slight(system: System, errors: Array, has_unit: bool, path: Path) -> None:
    size, wavenumber = math.sqrt(np.mean(errors**2)), system.feed.design_wavenumber
    limit = system.main.diameter / 200
    if wavenumber and not has_unit:
        limit = min(limit, math.pi / wavenumber)
    if size > limit:
        raise InputError(
            f"the errors in {path} are {size:.3g} {system.length_unit} rms, which leaves no beam. "
            "If their unit is wrong, put the right one in the heading, as in normal_um. If they "
            "are the surface's heights, take the drawing's away."
        )


def _slants(system: System, name: str, samples: Array, areas: Array) -> tuple[Array, Array]:
    """The z of the normal that faces the rays, and half the path that a unit of height adds."""
    optics, is_first = system.optics, name == "sub"
    source = system.feed.position if is_first else system.sub.scatter.mean(axis=1)
    back = source[:, None] - samples
    if is_first and optics.collimated:
        back = np.broadcast_to(-system.feed.axes[2][:, None], samples.shape)
    normal = areas / np.linalg.norm(areas, axis=0)
    normal *= np.sign(np.sum(normal * back))
    if np.ptp(np.sign(normal[2])) or np.abs(normal[2]).min() < 0.1:
        raise InputError(
            f"as_built.{name}.errors is a map over x and y, and this surface is too steep for "
            f"one; give as_built.{name}.zernike"
        )
    indices = optics.index, *(face.index for face in optics.interfaces)
    if not optics.interfaces[not is_first].reflects:
        return normal[2], np.full_like(normal[2], np.diff(indices)[int(not is_first)] / 2)
    facing = np.sum(normal * back, axis=0) / np.linalg.norm(back, axis=0) if is_first else normal[2]
    return normal[2], normal[2] * facing * indices[not is_first]

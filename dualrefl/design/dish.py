"""A main reflector that is given: a paraboloid, or the smooth curve through a measured table."""

import math
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from dualrefl.design.geometry import Geometry
from dualrefl.design.illumination import Aperture
from dualrefl.errors import InputError
from dualrefl.model.feeds.smoothing import even_fit
from dualrefl.numerics.arrays import Array
from dualrefl.readers.dish_table import USUAL_FOCAL_RATIOS, focal_ratio, read_dish_table

LEAST_RADII = 5
#: The last radius may be rounded, as when inches have become millimetres.
_ROUNDING = 1e-3
#: The fit is even in r, so it can bridge a centre of up to this share of the radius.
_WIDEST_HOLE = 0.25
#: Points that scatter by more than this share of the depth describe no one surface.
_MOST_SCATTER = 0.02
#: A point this many times farther from the curve than the typical one is a slip or a dent.
_OUTLIER = 8


@dataclass(frozen=True)
class DishFit:
    """How far smoothing has moved a table's points along the axis, in the design's unit."""

    points: int
    terms: int
    rms: float
    worst: float
    worst_radius: float


@dataclass(frozen=True, eq=False)
class Dish:
    """z as a function of the radius, with z = 0 at the rim."""

    height: Chebyshev | Polynomial
    fit: DishFit | None = None
    warnings: tuple[str, ...] = ()

    def point(self, radius: Any, branch: float) -> tuple[Array, Array, Array, Array]:
        """x2, y2 and two derivatives of the height by x2, as the kernels take them."""
        slope, slope_rate = self.height.deriv(), self.height.deriv(2)
        return branch * radius, -self.height(radius), branch * slope(radius), slope_rate(radius)

    def summary(self) -> dict[str, Any] | None:
        return None if self.fit is None else asdict(self.fit)


def paraboloid(focal_length: float, rim: float, focus_radius: float = 0.0) -> Dish:
    """Its focus is a ring if ``focus_radius`` is not zero."""
    height = Polynomial([-focus_radius, 1]) ** 2 / (4 * focal_length)
    return Dish(height - height(rim))


def require_nothing_else_asked(geometry: Geometry, aperture: Aperture) -> None:
    """A given main reflector leaves no freedom for the keys that would shape it."""
    key = f"geometry.{geometry.main_key}"
    if aperture.model == "classical" and geometry.focal_length is not None:
        return
    if any(aperture.given().values()):
        other = "" if geometry.focal_length is None else ', or give aperture.model = "classical"'
        raise InputError(
            f"{key} fixes the main reflector, so the aperture's field is a result. Remove the "
            f"[aperture] table{other}."
        )
    if geometry.ray_order == "inverted" or "feed_inner_angle_deg" in geometry.model_fields_set:
        raise InputError(
            f"with {key}, the rays are in normal order and geometry.feed_inner_angle_deg follows "
            "from geometry.inner_diameter. Remove it and geometry.ray_order."
        )


def given_dish(geometry: Geometry, wavenumber: float | None, unit: str) -> Dish:
    """The main reflector of a geometry that gives one."""
    rim = geometry.main_diameter / 2
    if geometry.focal_length is not None:
        doubts = _shape_doubts("geometry.focal_length", geometry.focal_length / (2 * rim))
        return replace(paraboloid(geometry.focal_length, rim), warnings=tuple(doubts))
    if geometry.main_file is not None:
        name = geometry.main_file.name
        radius, z, doubts = read_dish_table(geometry.main_file, geometry.main_columns, rim, unit)
    else:
        assert geometry.main_table is not None
        name, radius, z = "geometry.main_table", geometry.main_table.x, geometry.main_table.y
        doubts = []
    survey = _Survey(name, np.abs(radius), z, geometry, unit)
    dish = survey.smoothed(2 * math.pi / wavenumber if wavenumber else None)
    doubts += _shape_doubts(name, focal_ratio(rim, float(dish.height(0.0))))
    return replace(dish, warnings=(*doubts, *dish.warnings))


def _shape_doubts(name: str, ratio: float) -> list[str]:
    low, high = USUAL_FOCAL_RATIOS
    if low <= ratio <= high:
        return []
    return [
        f"{name} gives a dish of f/D = {ratio:.2g}, far {'deeper' if ratio < low else 'flatter'} "
        "than any usual one. Check its units."
    ]


@dataclass(frozen=True, eq=False)
class _Survey:
    """The points of a table, in any order, from one side of the axis or both."""

    name: str
    radius: Array
    z: Array
    geometry: Geometry
    unit: str

    def smoothed(self, wavelength: float | None) -> Dish:
        rim = self.geometry.main_diameter / 2
        # A repeated radius would vouch for itself when the fit is tested on points left out.
        radii, which, counts = np.unique(self.radius, return_inverse=True, return_counts=True)
        self._require_cover(radii)
        means = np.bincount(which, self.z - self.z.min()) / counts
        even = even_fit(radii, means / rim, np.sqrt(counts), self.geometry.main_fit_terms)
        # T_n(2 x^2 - 1) is T_2n(x).
        coefficients = np.kron(even.coefficients * rim, [1.0, 0.0])
        height = Chebyshev(coefficients, domain=[-even.reach, even.reach])

        moves = np.abs(self.z - self.z.min() - height(self.radius))
        rms, worst = float(np.sqrt(np.mean(moves**2))), int(moves.argmax())
        fit = DishFit(moves.size, even.terms, rms, float(moves[worst]), float(self.radius[worst]))
        self._require_dish(height, fit)
        doubts = self._doubts(fit, float(np.median(moves)), wavelength)
        return Dish(height - height(rim), fit, tuple(doubts))

    def _length(self, value: float, digits: int = 4) -> str:
        return f"{value:.{digits}g} {self.unit}"

    def _require_cover(self, radii: Array) -> None:
        geometry, terms = self.geometry, self.geometry.main_fit_terms or 0
        if radii.size < max(LEAST_RADII, terms + 1):
            raise InputError(
                f"{self.name} has {radii.size} different radii. A dish needs {LEAST_RADII} or "
                "more, and more than geometry.main_fit_terms."
            )
        if radii[-1] < geometry.main_diameter / 2 * (1 - _ROUNDING):
            raise InputError(
                f"{self.name} ends at r = {self._length(radii[-1], 6)}, short of the rim. Extend "
                f"it, or light only that much, with geometry.main_diameter = {2 * radii[-1]:.6g}."
            )
        if radii[0] > max(geometry.lit_radii[0] * (1 + _ROUNDING), _WIDEST_HOLE * radii[-1]):
            raise InputError(
                f"{self.name} begins at r = {self._length(radii[0], 6)}, too far from the axis. "
                "Extend it, or leave the centre unlit, with "
                f"geometry.inner_diameter = {2 * radii[0]:.6g}."
            )

    def _require_dish(self, height: Chebyshev, fit: DishFit) -> None:
        inner, rim = self.geometry.lit_radii
        depth, radius = height(rim) - height(inner), np.linspace(inner, rim, 501)[1:]
        slope = height.deriv()(radius)
        if fit.rms > _MOST_SCATTER * abs(depth) + 1e-12 * rim:
            problem = (
                f"its points lie {self._length(fit.rms, 2)} rms from a smooth curve that is "
                f"{self._length(abs(depth), 2)} deep, and the worst is at r = "
                f"{self._length(fit.worst_radius)}. Check that row, and the columns."
            )
        elif abs(depth) < 1e-3 * rim:
            problem = "it is flat. Check its columns, and their units."
        elif depth < 0:
            problem = (
                "it falls toward the rim, where z must rise along the beam. If it is measured "
                "down from the rim's plane, call that column depth."
            )
        elif slope.min() <= 0:
            place = self._length(radius[slope.argmin()])
            problem = f"it does not rise toward the rim at r = {place}. Check the rows near there."
        elif depth > 2 * rim:
            problem = f"it is {self._length(depth)} deep. Check its columns, and their units."
        else:
            return
        raise InputError(f"{self.name} is no dish: {problem}")

    def _doubts(self, fit: DishFit, typical: float, wavelength: float | None) -> list[str]:
        rim, found = self.geometry.main_diameter / 2, []
        # A two-hundredth of a wavelength costs 0.4% of the gain.
        matters = wavelength / 200 if wavelength else 1e-4 * rim
        if fit.rms > matters:
            found.append(
                f"Smoothing moved the points of {self.name} by {self._length(fit.rms, 2)} rms, "
                "and every figure is of the smooth dish. If that is the surface and not the "
                f"measurement, give `analyze` `surface_rms={fit.rms:.2g}`."
            )
        if fit.worst > max(_OUTLIER * typical, matters):
            found.append(
                f"The point of {self.name} at r = {self._length(fit.worst_radius)} is "
                f"{self._length(fit.worst, 2)} off the curve, far more than the others. Check it."
            )
        hidden = max(self.geometry.inner_diameter, self.geometry.sub_diameter) / 2
        if (start := self.radius.min()) > hidden * (1 + _ROUNDING):
            found.append(
                f"{self.name} begins at r = {self._length(start)}, outside the subreflector's "
                "shadow. Within that the dish is taken to go on smoothly to the axis."
            )
        if (end := self.radius.max()) > 1.02 * rim:
            found.append(
                f"{self.name} runs to r = {self._length(end)}. Only the part within "
                "geometry.main_diameter is lit, and z = 0 is the plane of that part's rim."
            )
        return found

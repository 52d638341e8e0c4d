"""The columns in which a file of surfaces records the optics that they were shaped for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from dualrefl.errors import InputError
from dualrefl.model.optics import DescribedOptics, Interface
from dualrefl.model.surfaces.profile import Profile, Reflectors, TabulatedProfile
from dualrefl.model.surfaces.surface import Surface, Surfaces
from dualrefl.numerics.arrays import Array, ComplexArray, Function, Indices

_NAMES = ("sub", "main")
#: More would only slow a fit.
_MOST_POINTS = 3000
_OF_A_SURFACE = {"refracts": 0.0, "index": 1.0, "bare": 0.0, "phase": 0.0, "keeps": 1.0}
#: Each column's value for a point feed and two metal mirrors, at which it is left out.
PLAIN = {
    **{f"{name}_{key}": value for name in _NAMES for key, value in _OF_A_SURFACE.items()},
    "source_index": 1.0,
    "source_radius": 0.0,
    "source_collimated": 0.0,
    "cylindrical": 0.0,
    "obliquity": 0.0,
    "undescribed": 0.0,
}
#: What a column says if it is not plain. The others differ from plain only in a number.
_KINDS = {
    "undescribed": "laws that have no description",
    "cylindrical": "cylinders",
    "source_collimated": "a collimated source",
    "source_radius": "a ring source",
    **{
        f"{name}_{key}": f"a {place} surface {words}"
        for name, place in zip(_NAMES, ("first", "second"), strict=True)
        for key, words in (
            ("refracts", "that refracts"),
            ("phase", "that adds a phase"),
            ("keeps", "that loses power"),
        )
    },
}


def optics_columns(
    optics: DescribedOptics, places: Sequence[Array | ComplexArray], incidences: Array
) -> dict[str, Array]:
    """Those that are not plain, for rays that meet each surface at these x + iy and angles."""
    values: dict[str, Array | float] = {
        "source_index": optics.index,
        "source_radius": optics.ring_radius,
        "source_collimated": optics.collimated,
        "cylindrical": not optics.axial,
        "obliquity": optics.obliquity,
        "undescribed": not optics.interfaces,
    }
    for name, face, at, angle in zip(_NAMES, optics.interfaces, places, incidences, strict=False):
        phase, kept = face.phase_at(at.real, at.imag), face.keeps_at(at.real, at.imag, angle)
        own = not face.reflects, face.index, face.is_bare, phase, kept
        values |= {f"{name}_{key}": value for key, value in zip(_OF_A_SURFACE, own, strict=True)}
    return {
        key: values[key] + np.zeros(places[0].shape)
        for key, plain in PLAIN.items()
        if np.any(values.get(key, plain) != plain)
    }


def recorded_optics(
    path: object, columns: Mapping[str, Array], rows: Mapping[str, Indices] | None = None
) -> DescribedOptics | None:
    """None if the file records nothing.

    A profile gives ``rows``, those of each surface with distinct radii. Others have x and y.
    """
    if not PLAIN.keys() & columns:
        return None

    def number(key: str) -> float:
        values = columns.get(key, np.array([PLAIN[key]]))
        if np.ptp(values) or ("index" in key and not values[0]):
            raise InputError(f"{path}: {key} must be one number in every row, and no index is 0")
        return float(values[0])

    def flag(key: str) -> bool:
        if number(key) not in (0, 1):
            raise InputError(f"{path}: {key} is 1 for yes or 0 for no, not {number(key):g}")
        return bool(number(key))

    def curve(name: str, key: str) -> Function:
        """Of the radius, or else of x + iy."""
        if (values := columns.get(f"{name}_{key}")) is None:
            return lambda place: np.full(np.shape(place), _OF_A_SURFACE[key])
        if key == "keeps" and not 0 <= values.min() <= values.max() <= 1 + 1e-9:
            raise InputError(f"{path}: {name}_keeps is a share of the power, from 0 to 1")
        if rows is None:
            places = columns[f"{name}_x"] + 1j * columns[f"{name}_y"]
            allowed = 1e-2 if key == "keeps" else 1e-5 * np.ptp(places.imag)
            return _fitted(places, values, allowed, f"{path}: {name}_{key}")
        return _continued_spline(columns[f"{name}_r"][rows[name]], values[rows[name]])

    def interface(name: str) -> Interface:
        phase, keeps = curve(name, "phase"), curve(name, "keeps")
        along_x = Interface(
            not flag(f"{name}_refracts"),
            number(f"{name}_index"),
            phase,
            lambda radius, _incidence: keeps(radius).clip(0, 1),
            flag(f"{name}_bare"),
        )
        if rows is not None or not {f"{name}_phase", f"{name}_keeps"} & columns.keys():
            return along_x
        return replace(
            along_x,
            phase_xy=lambda x, y: phase(x + 1j * y),
            keeps_xy=lambda x, y, _incidence: keeps(x + 1j * y).clip(0, 1),
        )

    return DescribedOptics(
        not flag("cylindrical"),
        number("source_index"),
        () if flag("undescribed") else tuple(map(interface, _NAMES)),
        flag("source_collimated"),
        number("source_radius"),
        flag("obliquity"),
    )


def disagreements(stored: Reflectors | Surfaces, named: DescribedOptics, laws: str) -> list[str]:
    """Refuse another kind of optics than the surfaces were shaped for; warn of other numbers."""
    if stored.optics is None:
        return []
    # As rows, every angle of incidence: a record holds only the loss at that of its own rays.
    incidences = np.broadcast_to(np.linspace(0, np.pi / 2, 31)[:, None], (2, 31, 17))
    places = [_some_places(part, 17) + 0 * incidences[0] for part in (stored.sub, stored.main)]
    made, asked = (optics_columns(optics, places, incidences) for optics in (stored.optics, named))
    for key, kind in _KINDS.items():
        if (key in made) != (key in asked):
            sides = ["these surfaces were shaped for", f"the formulation {laws} has"]
            has, lacks = sides if key in made else sides[::-1]
            raise InputError(
                f"{has} {kind}, unlike the optics that {lacks}. Name the laws that shaped them, or "
                "none: the file records its own optics."
            )

    def agree(key: str) -> bool:
        first, second = (np.atleast_2d(side.get(key, PLAIN[key])) for side in (made, asked))
        gap = np.maximum(first.min(0) - second.max(0), second.min(0) - first.max(0))
        return bool(gap.max() <= 1e-4 * np.abs(second).max())

    others = [key for key in PLAIN if not agree(key)]
    return [
        f"These surfaces were shaped for another {' and '.join(others)} than the formulation "
        f"{laws} has here. Its values are used, and not those that the file records."
    ] * bool(others)


def _some_places(part: Profile | Surface, count: int) -> Array:
    """For a profile they are the file's own radii, at which its record is exact."""
    if isinstance(part, Surface):
        known = part.scatter[0] + 1j * part.scatter[1]
    else:
        known = part.knots if isinstance(part, TabulatedProfile) else part.radii(count)
    return np.asarray(known[np.linspace(0, len(known) - 1, count).astype(int)])


def _fitted(places: ComplexArray, values: Array, allowed: float, column: str) -> Function:
    """A polynomial. If it fits badly, only what needs its values is refused."""
    from dualrefl.numerics.scattered import fit_polynomials

    used = np.random.default_rng(0).permutation(len(places))[:_MOST_POINTS]
    polynomial, error = fit_polynomials(places[used], values[None, used], places[used])

    def fitted(at: Array) -> Array:
        if not error <= allowed:
            raise InputError(
                f"{column} is too rough to be followed between its rows: a smooth fit is off by "
                f"{error:.2g}. Remove that column, and name the laws that shaped these surfaces."
            )
        return np.reshape(polynomial(np.ravel(at).astype(complex)), np.shape(at))

    return fitted


def _continued_spline(radii: Array, values: Array) -> Function:
    """It runs on a little way past each edge, and is level beyond."""
    from scipy.interpolate import CubicSpline

    order, margin = radii.argsort(), 0.02 * np.ptp(radii)
    spline = CubicSpline(radii[order], values[order])
    return lambda radius: spline(np.clip(radius, radii.min() - margin, radii.max() + margin))

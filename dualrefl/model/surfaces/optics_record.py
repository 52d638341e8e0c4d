"""The columns in which profile.csv records the optics that its surfaces were shaped for."""

from collections.abc import Mapping

import numpy as np

from dualrefl.errors import InputError
from dualrefl.model.optics import DescribedOptics, Interface
from dualrefl.model.surfaces.profile import Profile, Reflectors, TabulatedProfile
from dualrefl.numerics.arrays import Array, Function, Indices

_NAMES = ("sub", "main")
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
    optics: DescribedOptics, radii: list[Array], incidences: Array
) -> dict[str, Array]:
    """Those that are not plain, for rays that meet each surface at these radii and angles."""
    values: dict[str, Array | float] = {
        "source_index": optics.index,
        "source_radius": optics.ring_radius,
        "source_collimated": optics.collimated,
        "cylindrical": not optics.axial,
        "obliquity": optics.obliquity,
        "undescribed": not optics.interfaces,
    }
    for name, face, r, angle in zip(_NAMES, optics.interfaces, radii, incidences, strict=False):
        own = not face.reflects, face.index, face.is_bare, face.phase(r), face.keeps(r, angle)
        values |= {f"{name}_{key}": value for key, value in zip(_OF_A_SURFACE, own, strict=True)}
    return {
        key: values[key] + np.zeros_like(radii[0])
        for key, plain in PLAIN.items()
        if np.any(values.get(key, plain) != plain)
    }


def recorded_optics(
    path: object, columns: Mapping[str, Array], rows: Mapping[str, Indices]
) -> DescribedOptics | None:
    """None if the file records nothing. ``rows`` are those of each surface with distinct radii."""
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
        radii, values = columns[f"{name}_r"], columns.get(f"{name}_{key}")
        if values is None:
            return lambda radius: np.full_like(radius, _OF_A_SURFACE[key], float)
        if key == "keeps" and not 0 <= values.min() <= values.max() <= 1 + 1e-9:
            raise InputError(f"{path}: {name}_keeps is a share of the power, from 0 to 1")
        return _continued_spline(radii[rows[name]], values[rows[name]])

    def interface(name: str) -> Interface:
        keeps = curve(name, "keeps")
        return Interface(
            not flag(f"{name}_refracts"),
            number(f"{name}_index"),
            curve(name, "phase"),
            lambda radius, _incidence: keeps(radius).clip(0, 1),
            flag(f"{name}_bare"),
        )

    return DescribedOptics(
        not flag("cylindrical"),
        number("source_index"),
        () if flag("undescribed") else tuple(map(interface, _NAMES)),
        flag("source_collimated"),
        number("source_radius"),
        flag("obliquity"),
    )


def disagreements(stored: Reflectors, named: DescribedOptics, laws: str) -> list[str]:
    """Refuse another kind of optics than the surfaces were shaped for; warn of other numbers."""
    if stored.optics is None:
        return []
    # As rows, every angle of incidence: a record holds only the loss at that of its own rays.
    incidences = np.broadcast_to(np.linspace(0, np.pi / 2, 31)[:, None], (2, 31, 17))
    radii = [_some_radii(profile, 17) + 0 * incidences[0] for profile in (stored.sub, stored.main)]
    made, asked = (optics_columns(optics, radii, incidences) for optics in (stored.optics, named))
    for key, kind in _KINDS.items():
        if (key in made) != (key in asked):
            sides = ["these surfaces were shaped for", f"the formulation {laws} has"]
            has, lacks = sides if key in made else sides[::-1]
            raise InputError(
                f"{has} {kind}, unlike the optics that {lacks}. Name the laws that shaped them, or "
                "none: a profile records its own optics."
            )

    def agree(key: str) -> bool:
        first, second = (np.atleast_2d(side.get(key, PLAIN[key])) for side in (made, asked))
        gap = np.maximum(first.min(0) - second.max(0), second.min(0) - first.max(0))
        return bool(gap.max() <= 1e-4 * np.abs(second).max())

    others = [key for key in PLAIN if not agree(key)]
    return [
        f"These surfaces were shaped for another {' and '.join(others)} than the formulation "
        f"{laws} has here. Its values are used, and not those that the profile records."
    ] * bool(others)


def _some_radii(profile: Profile, count: int) -> Array:
    """A file's own, at which its record is exact."""
    known = profile.knots if isinstance(profile, TabulatedProfile) else profile.radii(count)
    return np.asarray(known[np.linspace(0, len(known) - 1, count).astype(int)])


def _continued_spline(radii: Array, values: Array) -> Function:
    """It runs on a little way past each edge, and is level beyond."""
    from scipy.interpolate import CubicSpline

    order, margin = radii.argsort(), 0.02 * np.ptp(radii)
    spline = CubicSpline(radii[order], values[order])
    return lambda radius: spline(np.clip(radius, radii.min() - margin, radii.max() + margin))

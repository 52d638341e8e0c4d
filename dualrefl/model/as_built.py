"""A `System` whose parts depart from their drawing."""

from dataclasses import replace

import numpy as np

from dualrefl.model.feeds.pattern import mean_phase_centre
from dualrefl.model.moves import Move
from dualrefl.model.optics import Interface
from dualrefl.model.surfaces.displaced import Departure, Displaced, Footprint, displaced_along_axis
from dualrefl.model.surfaces.surface import Surface
from dualrefl.model.system import System
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import find_own_points
from dualrefl.numerics.zernike_sums import fit_zernike
from dualrefl_generated import tubes


def displaced(system: System, feed: Move, sub: Departure, main: Departure) -> System:
    """A new system. It keeps its axis if every departure does."""
    position = feed(system.feed.position[:, None])[:, 0]
    mount = replace(system.feed, position=position, axes=system.feed.axes @ feed.matrix.T)
    # A feed that is rolled about the axis turns its polarisation, which rings cannot follow.
    is_axial = feed.keeps_axis and not feed.turn.any() and sub.keeps_axis and main.keeps_axis
    keeps_axis = system.has_axis and is_axial
    kind, optics = displaced_along_axis if keeps_axis else Displaced, system.optics
    if not keeps_axis:
        faces = map(_carried, optics.interfaces, (system.sub, system.main), (sub.move, main.move))
        optics = replace(optics, interfaces=tuple(faces))
    return replace(
        system,
        feed=mount,
        sub=kind(system.sub, sub),
        main=kind(system.main, main),
        optics=optics,
        drawing=system.drawing or system,
    )


def _carried(face: Interface, surface: Surface, move: Move) -> Interface:
    """A phase or a loss that depends on the place goes with its surface."""
    x, y, z = surface.interpolant.points
    kept = face.keeps_at(x, y, np.full_like(x, 0.5))
    if not (np.ptp(face.phase_at(x, y)) or np.ptp(kept)):
        return face
    footprint = Footprint.of(surface)
    height = fit_zernike(footprint.on_disc(x + 1j * y), z, 8)

    def as_drawn(x: Array, y: Array) -> Array:
        wanted = np.array(np.broadcast_arrays(x, y))
        places = goal = wanted.reshape(2, -1)
        for _ in range(12):
            disc = footprint.on_disc(places[0] + 1j * places[1])
            points = np.vstack([places, height(disc / np.maximum(np.abs(disc) / 1.2, 1))])
            places = places + goal - move(points)[:2]
        return np.asarray(places.reshape(wanted.shape))

    return replace(
        face,
        phase_xy=lambda x, y: face.phase_at(*as_drawn(x, y)),
        keeps_xy=lambda x, y, incidence: face.keeps_at(*[*as_drawn(x, y), incidence]),
    )


def pivots(system: System) -> dict[str, Array]:
    """The feed's phase centre, and the points where its axial ray meets each surface."""
    feed, optics = system.feed, system.optics
    ray = feed.axes[2]
    centre = feed.position + mean_phase_centre(feed.pattern, feed.half_angle) * ray
    if system.has_axis:
        profiles = system.profiles.sub, system.profiles.main
        on_sub, on_main = (np.array([0, 0, each.filled(np.zeros(1))[0][0]]) for each in profiles)
        return {"feed": centre, "sub": on_sub, "main": on_main}
    (on_sub, normal), face = _meet(system.sub, centre, ray), optics.interfaces[0]
    side = np.sign(ray @ normal) * (-1 if face.reflects else 1)
    media = abs(optics.index), abs(face.index), side
    leaving = np.array(tubes.deflect(*[*ray, *normal, 0.0, 0.0, 0.0, *media])[:3])
    return {"feed": centre, "sub": on_sub, "main": _meet(system.main, on_sub, leaving)[0]}


def _meet(surface: Surface, start: Array, ray: Array) -> tuple[Array, Array]:
    """The point that a ray reaches, and the unit normal there."""
    known, across = surface.interpolant, np.linalg.svd(ray[None])[2][1:]

    def beside(disc: ComplexArray) -> ComplexArray:
        x, y = across @ (known.grid.at(known.points, disc.ravel()) - start[:, None])
        return np.asarray(x + 1j * y).reshape(disc.shape)

    disc = find_own_points(beside, np.zeros(1, complex))
    point, area = (known.grid.at(values, disc)[:, 0] for values in (known.points, known.areas))
    return point, area / np.linalg.norm(area)

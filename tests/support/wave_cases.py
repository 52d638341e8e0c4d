"""Antennas in closed form, so that the wave tests do not lean on the synthesis."""

import numpy as np

from dualrefl import synthesize
from dualrefl.analysis.case import Case
from dualrefl.analysis.options import Options
from dualrefl.analysis.pipeline import analyze_system
from dualrefl.design.schema import Design
from dualrefl.model.surfaces.profile import Reflectors, TabulatedProfile
from dualrefl.synthesis.system import system_of


def standard_set(sub_wavelengths, aperture="classical", **changes):
    """Standard Set No. 1 of Galindo's report. The subreflector is 2 across."""
    design = Design(
        wavelength=2 / sub_wavelengths,
        geometry={"main_diameter": 20.0, "sub_diameter": 2.0, "feed_half_angle_deg": 30.0},
        feed={"model": "cos", "exponent": 16},
    )
    changes = {"aperture.model": aperture} | changes
    return design.replace({key.replace("__", "."): value for key, value in changes.items()})


def conics(design):
    """The paraboloid and the conic that pass through the design's rims."""
    geometry = design.geometry
    big, small = geometry.main_diameter / 2, geometry.sub_diameter / 2
    side = 1 if geometry.kind == "cassegrain" else -1
    feed = geometry.feed_offset
    rim = feed + small / np.tan(np.radians(geometry.feed_half_angle_deg))
    focus = rim * big / (big - side * small)
    focal_length = (focus + np.hypot(focus, big)) / 2
    half_axis = (np.hypot(small, rim - feed) - side * np.hypot(small, rim - focus)) / 2
    half_gap = (focus - feed) / 2
    r, rs = np.linspace(0, big, 201), np.linspace(0, small, 801)
    zs = feed + half_gap + half_axis * np.sqrt(1 + rs**2 / (half_gap**2 - half_axis**2))
    main = TabulatedProfile(r, (r**2 - big**2) / (4 * focal_length))
    return Reflectors(TabulatedProfile(rs, zs), main)


def kildal(scale=1.0):
    """D = 100, F = 40, a subreflector of 15 and a feed 10 from the vertex, in wavelengths."""
    depth = 50**2 / (4 * 40)
    focus, feed = 40 - depth, 10 - depth
    rim = focus * (1 - 7.5 / 50)
    return Design(
        wavelength=1 / scale,
        geometry={
            "main_diameter": 100.0,
            "sub_diameter": 15.0,
            "feed_half_angle_deg": float(np.degrees(np.arctan2(7.5, rim - feed))),
            "feed_offset": feed,
        },
        feed={"model": "gaussian", "taper_db": 12.0},
        aperture={"model": "classical"},
    )


def beam_fed(sub_wavelengths, aperture="uniform", **changes):
    """Standard Set No. 1, fed by the exact Gaussian beam whose confocal distance is 8 radians."""
    feed = {"feed__model": "gaussian-beam", "feed__waist": 4 / (np.pi * sub_wavelengths)}
    return standard_set(sub_wavelengths, aperture, **feed | changes)


def without_offset(design):
    """A symmetric design's own antenna, described by an [offset] table."""
    geometry, reflectors = design.geometry, synthesize(design).reflectors
    shared = "kind", "main_diameter", "feed_half_angle_deg"
    return Design(
        wavelength=design.wavelength,
        geometry={key: getattr(geometry, key) for key in shared},
        feed=design.feed,
        aperture=design.aperture,
        offset={
            "feed_tilt_deg": 0.0,
            "sub_distance": float(reflectors.sub.z(0.0)) - geometry.feed_offset,
            "main_x": 0.0,
            "main_z": float(reflectors.main.z(0.0)) - geometry.feed_offset,
        },
    )


def case_of(design, surfaces=None, **options):
    """What a method is given, at the design's own frequency."""
    return Case.at(system_of(design, surfaces), design.wavenumber, Options(**options))


def analyze_as_freeform(design, **options):
    """A symmetric design's antenna, by the methods that know nothing of its axis."""
    system = system_of(without_offset(design))
    vars(system)["has_axis"] = False
    return analyze_system(system, [design.wavenumber], Options(**options))[0]

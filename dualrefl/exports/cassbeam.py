"""The main reflector's geometry for the ray tracer cassbeam, with a feed and an input to run.

cassbeam works in metres from the main reflector's vertex. It reads no subreflector, but builds
the one that gives every ray the same path.
"""

import math
from collections.abc import Iterator

import numpy as np

from dualrefl.analysis.case import Case
from dualrefl.analysis.options import Options
from dualrefl.analysis.rays.shadows import cast_shadows, strut_line
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.exports.chords import Outline
from dualrefl.exports.job import ExportedFile, ExportJob, number_rows, text_file
from dualrefl.numerics.units import wavenumber_per_ghz

_GEOMETRY, _FEED, _INPUT = "cassbeam.geom", "cassbeam.feed", "cassbeam.in"
_CAVEAT = "cassbeam builds its own subreflector, for a point feed and a flat phase"
_FEED_STEP_DEG = 0.05


def cassbeam_files(job: ExportJob) -> Iterator[ExportedFile]:
    job.require_axial()
    job.require_mirrors()
    design, main, metres = job.design, job.main.profile, job.design.metres_per_unit
    faces = zip(job.system.optics.interfaces, (job.sub.profile, main), strict=False)
    adds_phase = (np.any(face.phase(profile.radii(9))) for face, profile in faces)
    for present, feature in (
        (design.geometry.ray_order != "normal", "the inverted ray order"),
        (
            bool(job.system.optics.interfaces) and not job.has_point_feed,
            "a source that is no point",
        ),
        (any(adds_phase), "a surface that adds a phase"),
        (job.main.is_pointed, "a pointed main reflector"),
        (design.aperture_field.path is not None, "a shaped aperture phase"),
    ):
        if present:
            raise InputError(f"it cannot model {feature}; use `formats='rsf'` or table")
    outline = Outline(lambda r: main.filled(r)[0], 0.0, main.outer_radius)
    # It finds the illumination from differences of the slopes, so it needs many.
    chords = outline.even(job.tolerance, least=1000)
    vertex, slopes = chords.z[0], np.append(0.0, main.filled(chords.r[1:])[1])
    rows = number_rows([chords.r * metres, (chords.z - vertex) * metres, slopes])
    yield ExportedFile(
        _GEOMETRY, "cassbeam", "m", len(chords.r), chords.error, _CAVEAT, text_file(*rows)
    )

    keys = {
        "sub_h": (_sub_vertex(job, vertex) - vertex) * metres,
        "feed_x": 0.0,
        "feed_y": 0.0,
        "feed_z": (design.geometry.feed_offset - vertex) * metres,
    }
    keys |= _obstacles(job, vertex)
    if design.wavenumber is not None:
        keys["freq"] = design.wavenumber / wavenumber_per_ghz(design.length_unit)
    settings = text_file(
        f"% {_CAVEAT}.",
        f"geom = {_GEOMETRY}",
        f"feedpattern = {_FEED}",
        *(f"{key} = {value:.14g}" for key, value in keys.items()),
        *("gridsize = 128", "diffeff = 1", "compute = p", "out = cassbeam"),
    )
    yield ExportedFile(_FEED, "cassbeam", "m", 0, None, "the feed's power pattern", _feed(design))
    yield ExportedFile(_INPUT, "cassbeam", "m", 0, None, f"run `cassbeam {_INPUT}`", settings)


def _obstacles(job: ExportJob, vertex: float) -> dict[str, float]:
    """Its hole and its legs. It always has four, which are given the width of all of ours."""
    design, struts = job.design, job.design.struts
    # The shadows do not depend on the frequency, which a design need not have.
    shaded = cast_shadows(Case.at(job.system, design.wavenumber or 1.0, Options())).central_radius
    lengths = {"hole_radius": max(shaded, job.main.profile.inner_radius * job.main.has_hole)}
    if struts is not None:
        (foot, _), (_, apex) = strut_line(struts, job.reflectors)
        width = struts.width * struts.count / 4
        lengths |= {"legwidth": width, "legfoot": foot, "legapex": apex - vertex}
    keys = {key: length * design.metres_per_unit for key, length in lengths.items() if length}
    return keys | ({"leggroundscatter": struts.rear_share} if struts else {})


def _sub_vertex(job: ExportJob, main_vertex: float) -> float:
    """The subreflector's vertex; or, without an axial ray, the one with the rim ray's path."""
    sub, main, feed = job.sub.profile, job.main.profile, job.design.geometry.feed_offset
    if not (job.main.has_hole or job.sub.has_hole):
        return float(sub.z(0.0))
    side = -1 if job.design.geometry.kind == "gregorian" else 1
    on_sub = sub.outer_radius, float(sub.z(sub.outer_radius))
    on_main = side * main.outer_radius, float(main.z(main.outer_radius))
    path = math.dist((0, feed), on_sub) + math.dist(on_sub, on_main) - on_main[1]
    return (path + feed + 2 * main_vertex) / 2


def _feed(design: Design) -> str:
    """Degrees and dB. It stops short of 180 degrees, where cassbeam would drop the signs."""
    pattern = design.feed_pattern
    degrees = np.arange(0, 179.9, _FEED_STEP_DEG)
    theta = np.radians(degrees)
    power = pattern.power(np.minimum(theta, pattern.extent)) * (theta <= pattern.extent)
    return text_file(*number_rows([degrees, 10 * np.log10(np.maximum(power / power.max(), 1e-20))]))

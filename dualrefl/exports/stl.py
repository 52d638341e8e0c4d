"""A watertight solid for each reflector, or for a lens, as binary STL."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dualrefl.errors import InputError
from dualrefl.exports.chords import MARGIN, Chords, rim_polygon
from dualrefl.exports.job import ExportedFile, ExportJob, Part
from dualrefl.exports.sheet import SplineSheet, web
from dualrefl.exports.shell import back_of, revolved, skinned
from dualrefl.numerics.arrays import Array

#: 100 MB a file.
MOST_TRIANGLES = 2_000_000
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
#: The relative error of STL's 32-bit numbers.
_ROUNDING = 2.0**-24


def stl_files(job: ExportJob) -> Iterator[ExportedFile]:
    job.require_axial()
    if job.is_lens:
        yield _lens(job)
        return
    job.require_mirrors()
    for part in job.parts:
        yield _shell(job, part)


def offset_stl_files(job: ExportJob) -> Iterator[ExportedFile]:
    for sheet in job.sheets:
        face, error = offset_face(job, sheet)
        back = face - job.thickness * sheet.normals(face[..., :2])
        # Behind a bend that is tighter than the thickness, the back would turn inside out.
        turned = ((np.diff(face, axis=n) * np.diff(back, axis=n)).sum(axis=-1) < 0 for n in (0, 1))
        if any(edges.any() for edges in turned):
            raise InputError(
                f"the {sheet.surface.name} reflector bends too tightly for this thickness; give a "
                "smaller `thickness`"
            )
        rings = sheet.surface.frame.to_antenna(np.concatenate([back, face[::-1]]))
        about = f"{job.length_text(job.thickness)} thick"
        yield stl_file(job, sheet.surface.name, skinned(rings * job.scale), error, about)


def offset_face(job: ExportJob, sheet: SplineSheet) -> tuple[Array, float]:
    """Points [ring, side, xyz] from the middle to the rim, and the error of their facets."""
    rim = rim_polygon(sheet.surface, job.tolerance)[0]
    farthest = np.linalg.norm(sheet.surface.frame.to_antenna(rim), axis=1).max() + job.thickness
    rounding = float(_ROUNDING * farthest / sheet.normals(rim[:, :2])[:, 2].min())
    _require_coarser(job, 10 * rounding)
    allowed, rings = MARGIN * job.tolerance - rounding, 16
    # A diagonal has the errors of both a ring's chord and a spoke's.
    share = (allowed - sheet.error) / 2
    while True:
        rim, rim_error = rim_polygon(sheet.surface, share)
        _require_few(job, 4 * rings * len(rim))
        face = sheet.points(web(rim, np.linspace(0, 1, rings + 1)))
        inner, outer, next_outer = face[:-1], face[1:], np.roll(face[1:], -1, axis=1)
        outward = sheet.miss((inner + outer) / 2) - sheet.error
        if outward > share:
            rings = math.ceil(1.02 * rings * math.sqrt(outward / share))
            continue
        next_inner = np.roll(inner, -1, axis=1)
        others = (outer + next_outer) / 2, (inner + next_outer) / 2, (outer + next_inner) / 2
        error = max(outward + sheet.error, rim_error, *map(sheet.miss, others))
        if error <= allowed:
            return face, error + rounding
        share *= 0.9 * allowed / error


class _Face(NamedTuple):
    """A working surface as chords, with the sides that a ring needs and the error of rounding."""

    part: Part
    chords: Chords
    sides: int
    rounding: float


def _shell(job: ExportJob, part: Part) -> ExportedFile:
    face = revolved_face(job, part)
    back = back_of(face.chords, job.thickness, part.behind)
    curves = face.chords, back.adaptive(min(job.tolerance, job.thickness / 2))
    lower, upper = curves[:: part.behind]
    note = f"{job.length_text(job.thickness)} thick"
    return revolved_solid(job, part.name, [face], lower, upper, note)


def _lens(job: ExportJob) -> ExportedFile:
    """Straight lines join the two rims, and any two inner edges."""
    faces = [revolved_face(job, job.sub), revolved_face(job, job.main)]
    return revolved_solid(job, "lens", faces, faces[0].chords, faces[1].chords, "the whole lens")


def revolved_face(job: ExportJob, part: Part) -> _Face:
    # The tolerance is shared by the chords along the profile, those round the axis, and rounding.
    face = part.outline.adaptive(0.45 * job.tolerance)
    if 0 < face.r[0] < job.tolerance:
        face = _closed(face)
    steepness = float(np.abs(np.diff(face.z) / np.diff(face.r) * face.r[1:]).max())
    rounding = _ROUNDING * (float(np.abs(face.z).max()) + steepness)
    grain = rounding + _ROUNDING * face.r[-1]
    # The middle of a polygon's side lies inside its circle by this fraction of the radius.
    inset = job.tolerance * min(0.45 / max(steepness, grain), 0.9 / face.r[-1])
    sides = 4 * max(16, math.ceil(math.pi / math.acos(1 - inset) / 4))
    _require_few(job, len(face.r) * 2 * sides)
    _require_coarser(job, 10 * grain)
    return _Face(part, face, sides, rounding)


def revolved_solid(
    job: ExportJob,
    name: str,
    faces: list[_Face],
    lower: Chords,
    upper: Chords,
    about: str,
    format_name: str = "stl",
) -> ExportedFile:
    sides = max(face.sides for face in faces)
    _require_few(job, (len(lower.r) + len(upper.r)) * 2 * sides)
    error = max(_facet_error(face.part, face.chords, sides) + face.rounding for face in faces)
    return stl_file(job, name, revolved(lower, upper, sides, job.scale), error, about, format_name)


def stl_file(
    job: ExportJob,
    name: str,
    triangles: NDArray[np.float32],
    error: float,
    about: str,
    format_name: str = "stl",
) -> ExportedFile:
    note = f"lengths in {job.unit}; {about}"
    content = _binary(f"dualrefl {name}: {note}", triangles)
    return ExportedFile(f"{name}.stl", format_name, job.unit, len(triangles), error, note, content)


def _closed(face: Chords) -> Chords:
    """Carry the first chord on to the axis, since readers would weld a pinhole's corners."""
    (r0, r1), (z0, z1) = face.r[:2], face.z[:2]
    vertex = z0 - r0 * (z1 - z0) / (r1 - r0)
    return Chords(np.append(0, face.r[1:]), np.append(vertex, face.z[1:]), face.error)


def _facet_error(part: Part, face: Chords, sides: int) -> float:
    """The worst of the facets' edges and middles, and of the rim's own chords."""
    r, z = part.outline.probes(np.maximum(face.r, part.outline.low))
    shrink = math.cos(math.pi / sides)
    on_edge = np.interp(r, face.r, face.z) - z
    in_middle = (np.interp(r / shrink, face.r, face.z) - z)[r <= shrink * face.r[-1]]
    worst = np.abs(np.append(on_edge, in_middle)).max()
    return float(max(worst, (1 - shrink) * face.r[-1]))


def _require_few(job: ExportJob, triangles: int) -> None:
    if triangles > MOST_TRIANGLES:
        # The count goes as one over the tolerance, and the back may be still to come.
        enough = 3 * job.tolerance * triangles / MOST_TRIANGLES
        raise InputError(
            f"this tolerance needs more than {MOST_TRIANGLES:,} triangles; try `tolerance` "
            f"{enough:.2g}{job.design.length_unit}"
        )


def _require_coarser(job: ExportJob, least: float) -> None:
    for name, length in ("tolerance", job.tolerance), ("thickness", job.thickness):
        if length < least:
            raise InputError(
                f"its 32-bit numbers are too coarse for this {name}; give a `{name}` of at least "
                f"{1.1 * least:.2g}{job.design.length_unit}"
            )


def _binary(heading: str, triangles: NDArray[np.float32]) -> bytes:
    corners = triangles.astype(float)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    facets = np.zeros(len(triangles), _FACET)
    facets["normal"] = normals / np.linalg.norm(normals, axis=1, keepdims=True)
    facets["corners"] = triangles
    return heading.encode().ljust(80, b"\0") + len(facets).to_bytes(4, "little") + facets.tobytes()

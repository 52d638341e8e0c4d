"""Smooth surfaces for CAD programs, as STEP files that OpenCASCADE writes."""

from collections.abc import Iterator
from types import ModuleType
from typing import TYPE_CHECKING

import numpy as np

from dualrefl.errors import InputError
from dualrefl.exports.chords import rim_polygon, spline_through
from dualrefl.exports.job import ExportedFile, ExportJob
from dualrefl.numerics.arrays import Array

if TYPE_CHECKING:
    from scipy.interpolate import BSpline


def revolved_step_files(job: ExportJob) -> Iterator[ExportedFile]:
    job.require_axial()
    cad = _opencascade()
    bodies = {"lens": [job.sub, job.main]} if job.is_lens else {p.name: [p] for p in job.parts}
    for name, parts in bodies.items():
        chosen = [part.outline.adaptive(job.tolerance, smooth=True) for part in parts]
        curves = [_meridian(one.r * job.millimetres, one.z * job.millimetres) for one in chosen]
        shape = cad.revolved_solid(*curves) if job.is_lens else cad.revolved_face(*curves)
        count, error = sum(len(one.r) for one in chosen), max(one.error for one in chosen)
        note = "one solid" if job.is_lens else "a surface of revolution"
        content = cad.step_bytes(shape, name, job.unit)
        yield ExportedFile(f"{name}.step", "step", job.unit, count, error, note, content)


def offset_step_files(job: ExportJob) -> Iterator[ExportedFile]:
    from scipy.interpolate import make_interp_spline

    cad = _opencascade()
    for sheet in job.sheets:
        surface, name = sheet.surface, sheet.surface.name
        # A curve through the corners of a polygon that is near enough is much nearer still.
        count = len(rim_polygon(surface, job.tolerance)[0])
        rim = surface.rim(2 * count)[:, :2]
        rim, turns = np.vstack([rim, rim[:1]]), np.linspace(0, 1, 2 * count + 1)
        edge = make_interp_spline(turns[::2], rim[::2] * job.millimetres, bc_type="periodic")
        rim_error = np.linalg.norm(edge(turns) / job.millimetres - rim, axis=1).max()

        poles = surface.frame.to_antenna(sheet.control_points()) * job.millimetres
        knots = [along * job.millimetres for along in sheet.spline.t]
        content = cad.step_bytes(cad.trimmed_face(poles, knots, edge), name, job.unit)
        error, note = max(sheet.error, float(rim_error)), "a spline surface, trimmed at the rim"
        yield ExportedFile(f"{name}.step", "step", job.unit, poles.size // 3, error, note, content)


def _meridian(r: Array, z: Array) -> "BSpline":
    """In the plane y = 0. A spline holds a straight line exactly, so x is its parameter."""
    return spline_through(r, np.column_stack([r, np.zeros_like(r), z]))


def _opencascade() -> ModuleType:
    try:
        from dualrefl.exports import opencascade
    except ImportError as error:
        raise InputError(
            "it needs OpenCASCADE 8, which is the extra `step`; run "
            f'`pip install "cadquery-ocp-novtk>=8,<9"` ({error})'
        ) from None
    return opencascade

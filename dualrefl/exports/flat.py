"""The subreflector as a solid that lies flat, face up, for a printer or a mill."""

from collections.abc import Iterator

import numpy as np

from dualrefl.errors import InputError
from dualrefl.exports.chords import Chords
from dualrefl.exports.job import ExportedFile, ExportJob
from dualrefl.exports.shell import skinned
from dualrefl.exports.stl import offset_face, revolved_face, revolved_solid, stl_file

#: The foot that marks +x: its reach beyond the rim as a share of the radius, and its half angle.
_FOOT_REACH, _FOOT_ANGLE = 0.06, 0.12
_NAME = "sub-flat"


def flat_files(job: ExportJob) -> Iterator[ExportedFile]:
    job.require_axial()
    job.require_mirrors()
    face = revolved_face(job, job.sub)
    r, rise = face.chords.r, -job.sub.behind * face.chords.z
    upper = Chords(r, rise - rise.min() + job.thickness, face.chords.error)
    base = Chords(r[[0, -1]], np.zeros(2), 0.0)
    yield revolved_solid(job, _NAME, [face], base, upper, _about(job, upper.z.max()), "flat")


def offset_flat_files(job: ExportJob) -> Iterator[ExportedFile]:
    """x and y are those of the subreflector's own frame, and the base is z = 0."""
    if not job.framed[1].is_single_valued:
        raise InputError("the subreflector curls past its own rim, so it cannot lie flat")
    face, error = offset_face(job, job.sheets[1])
    face[..., 2] += job.thickness - face[..., 2].min()
    rim = face[-1] * [1, 1, 0]
    # The two ends look alike, but are not.
    foot = np.maximum(0, 1 - np.abs(np.arctan2(rim[:, 1], rim[:, 0])) / _FOOT_ANGLE)
    base = rim * (1 + _FOOT_REACH * foot[:, None])
    rings = np.concatenate([[np.zeros_like(base), base], face[::-1]])
    about = f"{_about(job, face[..., 2].max())}; a foot marks +x"
    yield stl_file(job, _NAME, skinned(rings * job.scale), error, about, "flat")


def _about(job: ExportJob, height: float) -> str:
    return f"{job.length_text(height, 4)} high"

"""Reasons to doubt an export before anything is made from it."""

import math
from collections.abc import Iterator

import numpy as np

from dualrefl.design.placement import placement_warnings
from dualrefl.exports.job import ExportJob
from dualrefl.model.surfaces.profile import Profile, TabulatedProfile

_SUFFIXES = ("rsf", "csv", "stl", "step", "sfc", "rim")
#: Every file that an export can write.
FILE_NAMES = (
    *(f"{part}.{kind}" for part in ("main", "sub") for kind in _SUFFIXES),
    "reflectors.dxf",
    "sub-flat.stl",
    "lens.dxf",
    "lens.stl",
    "lens.step",
    "frames.csv",
    "cassbeam.geom",
)


def cautions(job: ExportJob) -> Iterator[str]:
    yield from _profile_cautions(job) if job.has_profiles else _sheet_cautions(job)
    if (wavenumber := job.design.wavenumber) is not None:
        wavelengths = job.tolerance * wavenumber / (2 * math.pi)
        if wavelengths > 1 / 50:
            yield (
                f"The tolerance is {wavelengths:.2g} wavelengths, so a reflector made from these "
                "chords will lose gain. Give a smaller `tolerance`."
            )


def _profile_cautions(job: ExportJob) -> Iterator[str]:
    placement = placement_warnings(
        job.design,
        job.reflectors,
        if_resized="It is exported as given: check that the profile belongs to this design and is "
        "in its length unit.",
        if_moved="the feed's place in these files may be wrong",
    )
    yield from placement if job.has_point_feed else ()
    for part in job.parts:
        if (doubt := _spline_doubt(part.profile)) > job.tolerance:
            yield (
                f"The profile's rows are too few or too rough to fix {part.name}_z to the "
                f"tolerance: between them it is uncertain by about {job.length_text(doubt, 1)}. "
                "Write the profile with more `samples`."
            )


def _sheet_cautions(job: ExportJob) -> Iterator[str]:
    if not all(surface.is_single_valued for surface in job.framed):
        yield (
            "The subreflector curls past its own rim, so it is no height over a plane and is left "
            "out. Its points and normals are in the surfaces.csv that synthesize writes."
        )
    if any(job.refracting):
        yield (
            "Each face of these surfaces is written by itself, and a solid is a thin shell behind "
            "one. For a whole lens, join the two faces along their rims."
        )
    if (error := max(surface.error for surface in job.framed)) > job.tolerance:
        yield (
            f"The synthesis, or the rows of their file, fix the surfaces only to about "
            f"{job.length_text(error, 1)}, which is more than the tolerance."
        )


def _spline_doubt(profile: Profile) -> float:
    """How well every second row foretells the others, allowing for the doubled step."""
    if not isinstance(profile, TabulatedProfile):
        return 0.0
    r = profile.knots
    kept = np.append(r[:-1:2], r[-1])
    # A cubic's error grows sixteenfold where the curve is smooth, and less near a sharp end.
    return float(np.abs(TabulatedProfile(kept, profile.z(kept)).z(r) - profile.z(r)).max()) / 4

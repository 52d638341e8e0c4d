"""GRASP's rotationally symmetric surface: a line of text, NP KSPACE KTIP, then rho and z."""

from collections.abc import Iterator

from dualrefl.exports.job import ExportedFile, ExportJob, number_rows, text_file

_UNEVEN_STEPS = 1


def rsf_files(job: ExportJob) -> Iterator[ExportedFile]:
    job.require_axial()
    job.require_mirrors()
    for part in job.parts:
        # GRASP draws a spline through the points, and needs its slopes as well as its heights.
        chords = part.outline.adaptive(job.tolerance, least=200)
        # KTIP = 0 makes that spline start flat.
        tip = int(part.is_pointed or part.has_hole)
        note = f"lengths in {job.unit}"
        if part.has_hole:
            note += f"; give the reflector a hole of radius {job.length_text(chords.r[0])}"
        text = text_file(
            f"dualrefl {part.name}: {note}",
            f"{len(chords.r)} {_UNEVEN_STEPS} {tip}",
            *number_rows([chords.r * job.scale, chords.z * job.scale]),
        )
        yield ExportedFile(
            f"{part.name}.rsf", "rsf", job.unit, len(chords.r), chords.error, note, text
        )

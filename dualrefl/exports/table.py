"""An evenly spaced r-z table for each reflector, as CSV."""

from collections.abc import Iterator

from dualrefl.exports.job import ExportedFile, ExportJob, number_rows, text_file


def table_files(job: ExportJob) -> Iterator[ExportedFile]:
    for part in job.parts:
        chords = part.outline.even(job.tolerance)
        rows = number_rows([chords.r * job.scale, chords.z * job.scale], ",")
        text = text_file(f"r_{job.unit},z_{job.unit}", *rows)
        note = f"steps of {job.length_text(chords.r[1] - chords.r[0])}"
        yield ExportedFile(
            f"{part.name}.csv", "table", job.unit, len(chords.r), chords.error, note, text
        )

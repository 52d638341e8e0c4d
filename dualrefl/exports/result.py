"""What an export wrote."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from dualrefl.exports.job import ExportedFile, Job
from dualrefl.output.notebook import Card, Displayed


@dataclass(frozen=True, eq=False)
class Export(Displayed):
    """The files of one export. Lengths are in the design's unit, whatever the files are in."""

    files: tuple[ExportedFile, ...]
    #: The formats that were left out, each with the reason.
    skipped: Mapping[str, str]
    tolerance: float
    #: Of the STL solids; None if there are none.
    thickness: float | None
    warnings: tuple[str, ...]
    _job: Job = field(repr=False)

    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        keys = "format", "unit", "count", "chord_error", "note"
        return {
            "name": self._job.design.name,
            "length_unit": self._job.design.length_unit,
            "tolerance": self.tolerance,
            "thickness": self.thickness,
            "files": {file.name: {key: getattr(file, key) for key in keys} for file in self.files},
            "skipped": dict(self.skipped),
            "warnings": list(self.warnings),
        }

    def _card(self) -> Card:
        from dualrefl.plots.section import section_figure

        job = self._job
        figure = section_figure(job.design, job.reflectors)
        return Card(f"Export of {job.design.name}", summary_rows(self), figure, self.warnings)


def summary_rows(export: Export) -> list[tuple[str, str]]:
    """The short table that the terminal, the report and a notebook show."""
    job = export._job
    rows = [("Chord tolerance", job.length_text(export.tolerance, 3))]
    for file in export.files:
        text = file.note
        if file.chord_error is not None:
            things = "triangles" if file.format == "stl" else "points"
            text = f"{file.count:,} {things}, within {job.length_text(file.chord_error, 2)}; {text}"
        rows.append((file.name, text))
    return rows + [(f"No {name}", reason) for name, reason in export.skipped.items()]

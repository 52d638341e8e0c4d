"""What an export wrote."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from dualrefl.exports.job import ExportedFile, ExportJob
from dualrefl.notebook import Displayed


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
    _job: ExportJob = field(repr=False)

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

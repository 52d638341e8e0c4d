"""An export as rows for people to read."""

from dualrefl.exports.result import Export
from dualrefl.presentation.outcome import Outcome
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.spatial.antenna import OffsetAntenna


def export_outcome(export: Export, antenna: Antenna | OffsetAntenna | None) -> Outcome:
    """What ``export`` shows and stores."""
    return Outcome(
        title=f"Export of {export._job.design.name}",
        design=export._job.design,
        summary=export.summary(),
        rows=summary_rows(export),
        files={file.name: file.content for file in export.files},
        warnings=export.warnings,
        antenna=antenna,
        passed=antenna is None or antenna.residuals.passed,
    )


def summary_rows(export: Export) -> list[tuple[str, str]]:
    """The short table that the terminal, report.html and a notebook show."""
    job = export._job
    rows = [("Chord tolerance", job.length_text(export.tolerance, 3))]
    for file in export.files:
        text = file.note
        if file.chord_error is not None:
            things = "triangles" if file.format in ("stl", "flat") else "points"
            text = f"{file.count:,} {things}, within {job.length_text(file.chord_error, 2)}; {text}"
        rows.append((file.name, text))
    return rows + [(f"No {name}", reason) for name, reason in export.skipped.items()]

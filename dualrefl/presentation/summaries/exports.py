"""An export as rows for people to read."""

from dualrefl.exports.result import Export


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

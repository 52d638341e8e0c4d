"""report.html: an outcome, the antenna behind it, and its inputs, on one page."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from dualrefl.files.atomic import Content
from dualrefl.files.text import csv_blocks, json_text
from dualrefl.model.surfaces.surface import Surfaces
from dualrefl.presentation.inputs import input_rows
from dualrefl.presentation.outcome import Outcome
from dualrefl.presentation.page import PageSection, page_html
from dualrefl.presentation.plots.aperture import illumination_figure
from dualrefl.presentation.plots.geometry import geometry_figure
from dualrefl.presentation.plots.offset import (
    offset_illumination_figure,
    offset_section_figure,
    outlines_figure,
)
from dualrefl.presentation.plots.section import section_figure
from dualrefl.presentation.plots.style import png_bytes
from dualrefl.raytrace.residuals import LIMITS, Residuals
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.spatial.antenna import OffsetAntenna

_GEOMETRY = "geometry.png"
_OF_THE_START = "This is of the synthesized antenna from which the surfaces above started. "
_LAWS = {
    "snell_sub": ("Reflection at the subreflector", "radians"),
    "snell_main": ("Reflection at the main reflector", "radians"),
    "path_length": ("Path length", "main reflector radii"),
    "power": ("Power in a tube of rays", "the mean tube's power"),
    "slope": ("Stated slopes, against the points", "radians"),
    "curvature": ("Stated curvatures, against the slopes", "the true curvature"),
}


def outcome_files(outcome: Outcome) -> dict[str, Content]:
    """Every file of an outcome by its name, with the page last."""
    pictures = {name: png_bytes(figure) for name, figure in outcome.figures.items()}
    summary = json_text({**outcome.summary, "warnings": list(outcome.warnings)})
    files: dict[str, Content] = {name: csv_blocks(one) for name, one in outcome.tables.items()}
    files |= {**outcome.files, **pictures, "summary.json": summary}
    return files | {"report.html": report_html(outcome, pictures, list(files))}


def report_html(outcome: Outcome, pictures: Mapping[str, bytes], names: Sequence[str]) -> str:
    """``pictures`` are the outcome's figures as PNG, and ``names`` the files beside the page."""
    sections = [PageSection("Result", rows=outcome.rows)]
    for name, png in pictures.items():
        if name != _GEOMETRY:
            heading = Path(name).stem.replace("-", " ").replace("_", " ").capitalize()
            sections.append(PageSection(heading, pictures={f"Plot: {heading.lower()}": png}))
    if (geometry := pictures.get(_GEOMETRY) or _geometry(outcome)) is not None:
        words = "Section through the axis: the feed, both reflectors and the rays"
        sections.append(PageSection("Geometry", pictures={words: geometry}))
    if outcome.antenna is not None:
        sections += _optics(outcome.antenna, _OF_THE_START if _is_reshaped(outcome) else "")
    sections.append(PageSection("Inputs", rows=input_rows(outcome.design)))
    sections.append(PageSection("Files", f"Written with this page: {', '.join(names)}."))
    return page_html(outcome.title, sections, outcome.warnings, outcome.passed)


def _is_reshaped(outcome: Outcome) -> bool:
    return outcome.reflectors not in (None, getattr(outcome.antenna, "reflectors", None))


def _geometry(outcome: Outcome) -> bytes | None:
    if isinstance(stored := outcome.reflectors, Surfaces):
        return png_bytes(outlines_figure(outcome.design, stored.sub, stored.main))
    if stored is not None and _is_reshaped(outcome):
        return png_bytes(section_figure(outcome.design, stored))
    if isinstance(outcome.antenna, OffsetAntenna):
        return png_bytes(offset_section_figure(outcome.antenna))
    return None if outcome.antenna is None else png_bytes(geometry_figure(outcome.antenna))


def _optics(antenna: Antenna | OffsetAntenna, preface: str) -> Iterator[PageSection]:
    if isinstance(antenna, OffsetAntenna):
        figure = offset_illumination_figure(antenna)
    else:
        figure = illumination_figure(antenna)
    efficiency = antenna.efficiency
    words = "The feed's pattern, and the amplitude and phase in the aperture"
    yield PageSection(
        "Aperture field",
        f"{preface}By geometrical optics, without diffraction or blockage.",
        rows=[
            ("Spillover efficiency", f"{efficiency.spillover:.4f}"),
            ("Taper efficiency", f"{efficiency.taper:.4f}"),
            *[("Transmission efficiency", f"{efficiency.transmission:.4f}")]
            * (efficiency.transmission != 1),
            ("Optics efficiency", f"{efficiency.optics:.4f}"),
        ],
        pictures={words: png_bytes(figure)},
    )
    yield PageSection(
        "Residuals",
        f"{preface}An independent ray trace through the finished surfaces finds these errors at "
        "worst."
        if antenna.is_traced
        else "These surfaces were not traced, since their laws have no description. These are only "
        "the laws' own residuals on the finished surfaces.",
        table=list(_residual_table(antenna.residuals)),
    )


def _residual_table(residuals: Residuals) -> Iterator[Sequence[str]]:
    yield "Law", "Residual", "Limit", "Measured in", "Verdict"
    for name, passed in residuals.verdicts.items():
        law, measure = _LAWS[name]
        value, verdict = getattr(residuals, name), "passed" if passed else "FAILED"
        yield law, f"{value:.1e}", f"{LIMITS[name]:.0e}", measure, verdict

"""report.html: an outcome, the antenna behind it, and its inputs, on one page."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from dualrefl.output.inputs import input_rows
from dualrefl.output.outcome import Outcome
from dualrefl.output.page import Section, page_html
from dualrefl.plots.aperture import illumination_figure
from dualrefl.plots.geometry import geometry_figure
from dualrefl.plots.section import section_figure
from dualrefl.plots.style import png_bytes
from dualrefl.raytrace.residuals import LIMIT, Residuals
from dualrefl.synthesis.antenna import Antenna

_GEOMETRY = "geometry.png"
_OF_THE_START = "This is of the synthesized antenna from which the surfaces above started. "


def report_html(outcome: Outcome, pictures: Mapping[str, bytes], names: Sequence[str]) -> str:
    """``pictures`` are the outcome's figures as PNG, and ``names`` the files beside the page."""
    sections = [Section("Result", rows=outcome.rows)]
    for name, png in pictures.items():
        if name != _GEOMETRY:
            heading = Path(name).stem.replace("-", " ").replace("_", " ").capitalize()
            sections.append(Section(heading, pictures={f"Plot: {heading.lower()}": png}))
    if (geometry := pictures.get(_GEOMETRY) or _geometry(outcome)) is not None:
        words = "Section through the axis: the feed, both reflectors and the rays"
        sections.append(Section("Geometry", pictures={words: geometry}))
    if outcome.antenna is not None:
        sections += _optics(outcome.antenna, _OF_THE_START if _is_reshaped(outcome) else "")
    sections.append(Section("Inputs", rows=input_rows(outcome.design)))
    sections.append(Section("Files", f"Written with this page: {', '.join(names)}."))
    return page_html(outcome.title, sections, outcome.warnings, outcome.passed)


def _is_reshaped(outcome: Outcome) -> bool:
    return outcome.reflectors not in (None, outcome.antenna and outcome.antenna.reflectors)


def _geometry(outcome: Outcome) -> bytes | None:
    if outcome.reflectors is not None and _is_reshaped(outcome):
        return png_bytes(section_figure(outcome.design, outcome.reflectors))
    return None if outcome.antenna is None else png_bytes(geometry_figure(outcome.antenna))


def _optics(antenna: Antenna, preface: str) -> Iterator[Section]:
    efficiency = antenna.efficiency
    words = "The feed's pattern, and the amplitude and phase in the aperture"
    yield Section(
        "Aperture field",
        f"{preface}By geometrical optics, without diffraction or blockage.",
        rows=[
            ("Spillover efficiency", f"{efficiency.spillover:.4f}"),
            ("Taper efficiency", f"{efficiency.taper:.4f}"),
            ("Optics efficiency", f"{efficiency.optics:.4f}"),
        ],
        pictures={words: png_bytes(illumination_figure(antenna))},
    )
    yield Section(
        "Residuals",
        f"{preface}An independent ray trace through the finished surfaces finds these errors at "
        f"worst. The limit is {LIMIT:g}.",
        table=[("Law", "Residual", "Measured in", "Verdict"), *_residual_rows(antenna.residuals)],
    )


def _residual_rows(residuals: Residuals) -> Iterator[tuple[str, str, str, str]]:
    for law, value, measure in (
        ("Reflection at the subreflector", residuals.snell_sub, "radians"),
        ("Reflection at the main reflector", residuals.snell_main, "radians"),
        ("Path length", residuals.path_length, "main reflector radii"),
        ("Power in a tube of rays", residuals.power, "the mean tube's power"),
    ):
        if value is not None:
            yield law, f"{value:.1e}", measure, "passed" if value <= LIMIT else "FAILED"

"""How each result shows itself in a notebook: a picture with its summary."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from dualrefl.analysis.result import Analysis
from dualrefl.api.optimization import Optimization
from dualrefl.exports.result import Export
from dualrefl.galindo.diffraction.correction_result import Correction
from dualrefl.galindo.diffraction.result import EdgeField
from dualrefl.model.feeds.reading import FeedReading
from dualrefl.presentation.page import PageSection, card_html
from dualrefl.presentation.part_cards import Part, part_card
from dualrefl.presentation.plots.correction import correction_figure
from dualrefl.presentation.plots.cuts import beam_figure
from dualrefl.presentation.plots.edge_field import aperture_figure
from dualrefl.presentation.plots.feed import feed_figure
from dualrefl.presentation.plots.geometry import geometry_figure
from dualrefl.presentation.plots.offset import offset_section_figure, outlines_figure
from dualrefl.presentation.plots.patterns import pattern_figure
from dualrefl.presentation.plots.reshaping import reshaping_figure
from dualrefl.presentation.plots.section import section_figure
from dualrefl.presentation.plots.style import png_bytes
from dualrefl.presentation.plots.sweep import sweep_figure, title
from dualrefl.presentation.plots.tolerances import sensitivity_figure
from dualrefl.presentation.summaries import (
    diffraction,
    exports,
    feeds,
    offset,
    optimization,
    sweeps,
    synthesis,
    tolerances,
    waves,
)
from dualrefl.studies.sweep.result import Sweep
from dualrefl.studies.tolerances.result import Tolerances
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.spatial.antenna import OffsetAntenna

Result = (
    Antenna
    | OffsetAntenna
    | FeedReading
    | Analysis
    | Optimization
    | EdgeField
    | Correction
    | Sweep
    | Tolerances
    | Export
)


def result_html(result: Result | Part) -> str:
    """What ``Displayed`` hands to a notebook."""
    warnings: Sequence[str]
    if isinstance(result, Part):
        (heading, rows, figure), warnings = part_card(result), ()
    else:
        (heading, rows, figure), warnings = _card(result), result.warnings
    section = PageSection(heading, rows=rows, pictures={heading: png_bytes(figure)})
    return card_html(section, warnings)


def _card(result: Result) -> tuple[str, Sequence[tuple[str, str]], Figure]:
    match result:
        case Antenna():
            heading = result.design.name or "Synthesized antenna"
            return heading, synthesis.summary_rows(result), geometry_figure(result)
        case OffsetAntenna():
            heading = result.design.name or "Offset antenna"
            return heading, offset.summary_rows(result), offset_section_figure(result)
        case FeedReading():
            heading = f"Feed pattern {result.file.path.name}"
            return heading, feeds.summary_rows(result.summary()), feed_figure(result)
        case Analysis():
            draw = beam_figure if waves.is_shown_by_cuts(result) else pattern_figure
            return "Analysis", waves.summary_rows(result), draw(result)
        case Optimization():
            return "Optimization", optimization.summary_rows(result), reshaping_figure(result)
        case EdgeField():
            return "Edge field", diffraction.edge_rows(result), aperture_figure(result)
        case Correction():
            return "Correction", diffraction.correction_rows(result), correction_figure(result)
        case Sweep():
            rows = sweeps.summary_rows(result.summary())
            return title(result.design), rows, sweep_figure(result)
        case Tolerances():
            return "Tolerances", tolerances.summary_rows(result), sensitivity_figure(result)
        case Export():
            job = result._job
            if not job.has_profiles:
                figure = outlines_figure(job.design, job.system.sub, job.system.main)
            else:
                figure = section_figure(job.design, job.system.profiles)
            return f"Export of {job.design.name}", exports.summary_rows(result), figure

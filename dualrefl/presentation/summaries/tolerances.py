"""A study of tolerances as rows for people and columns for files."""

import math
from dataclasses import astuple, fields

from dualrefl.design.schema import Design
from dualrefl.presentation.outcome import Outcome
from dualrefl.presentation.plots.tolerances import (
    move_name,
    sensitivity_figure,
    size_text,
    yield_figure,
)
from dualrefl.studies.tolerances.result import Sensitivity, Tolerances
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.spatial.antenna import OffsetAntenna


def tolerances_outcome(
    design: Design, antenna: Antenna | OffsetAntenna | None, result: Tolerances
) -> Outcome:
    """What ``tolerances`` shows and stores."""
    lines = [[each.name for each in fields(Sensitivity)]]
    lines += [
        ["" if cell is None else str(cell) for cell in astuple(m)] for m in result.sensitivities
    ]
    figures, tables = {"sensitivities.png": sensitivity_figure(result)}, {}
    if (trials := result.trials) is not None:
        figures["yield.png"] = yield_figure(result)
        tables["trials.csv"] = {"loss_db": trials.loss_db, "pointing_deg": trials.pointing_deg}
    return Outcome(
        title=f"Tolerances of {design.name}",
        design=design,
        summary={"name": design.name, **result.summary()},
        rows=summary_rows(result),
        tables=tables,
        figures=figures,
        files={"sensitivities.csv": "".join(",".join(line) + "\n" for line in lines)},
        antenna=antenna,
        warnings=result.warnings,
    )


def summary_rows(result: Tolerances) -> list[tuple[str, str]]:
    rows = [("Frequency", f"{result.frequency_ghz:.6g} GHz")]
    rows += [(move_name(move).capitalize(), _text(move, result)) for move in result.sensitivities]
    if result.trials is None:
        return rows
    figures = result.summary()
    worst, refocused = figures["worst"], ", once refocused" * result.refocus
    rows.append(("Budget", f"{result.loss_db:g} dB at the beam's peak{refocused}"))
    if result.surface_rms:
        rows.append(("Surfaces", f"{size_text(None, result.surface_rms, result.length_unit)} rms"))
    return [
        *rows,
        ("Yield", f"{result.yield_share:.1%} of {figures['trials']:,} trials"),
        ("Median loss", f"{figures['median_loss_db']:.3f} dB"),
        ("Pointing", f"{figures['pointing_95_deg']:.3g} deg or less, in 95% of them"),
        ("Worst trial", f"{worst['loss_db']:.3f} dB, {worst['pointing_deg']:.3g} deg"),
        (
            f"  by method {worst['method']}",
            f"{worst['analysed_loss_db']:.3f} dB, {worst['analysed_pointing_deg']:.3g} deg",
        ),
    ]


def _text(move: Sensitivity, result: Tolerances) -> str:
    plain = math.hypot(move.pointing_x_deg, move.pointing_y_deg)
    refocused = math.hypot(move.refocused_pointing_x_deg, move.refocused_pointing_y_deg)
    step = size_text(move, move.step, result.length_unit)
    text = (
        f"{step:>8}: {move.loss_db:.5f} dB {plain:.5f} deg; "
        f"refocused {move.refocused_loss_db:.5f} dB {refocused:.5f} deg"
    )
    if result.trials is None:
        return text
    limit = move.limit and f"limit +-{size_text(move, move.limit, result.length_unit)}"
    return f"{text}; {limit or 'no limit'}"

"""A sweep in words."""

from collections.abc import Mapping
from typing import Any

from dualrefl.presentation.outcome import Outcome
from dualrefl.presentation.plots.sweep import LABELS, sweep_figure, title
from dualrefl.presentation.summaries.station import site_row
from dualrefl.studies.sweep.cautions import settings
from dualrefl.studies.sweep.result import Sweep, csv_pieces


def sweep_outcome(sweep: Sweep) -> Outcome:
    """What ``sweep`` shows and stores."""
    summary = sweep.summary()
    return Outcome(
        title=title(sweep.design),
        design=sweep.design,
        summary=summary,
        rows=summary_rows(summary),
        figures={"sweep.png": sweep_figure(sweep)},
        files={"sweep.csv": csv_pieces(sweep)},
        warnings=sweep.warnings,
        passed=sweep._complete,
    )


def summary_rows(summary: Mapping[str, Any]) -> list[tuple[str, str]]:
    def span(ends: Mapping[str, float], digits: int) -> str:
        return " to ".join(dict.fromkeys(f"{ends[end]:.{digits}g}" for end in ("min", "max")))

    rows = [
        (key, f"{span(ends, 6)}, {ends['count']:,} value{'s' * (ends['count'] > 1)}")
        for key, ends in summary["varied"].items()
    ]
    counts = ", ".join(f"{count:,} {status}" for status, count in summary["statuses"].items())
    rows.append(("Designs", f"{summary['designs']:,}: {counts}"))
    if analysis := summary["analysis"]:
        reused = analysis["reused_rows"]
        notes = ["no blockage"] * (not analysis["blockage"])
        notes += [f"{reused:,} of the rows from an earlier run"] * bool(reused)
        rows.append(("Analysis", ", ".join([analysis["method"], *notes])))
        if "site" in analysis:
            rows.append(site_row(analysis["site"]))
    for name, (label, unit) in LABELS.items():
        if (ends := summary["ranges"].get(name)) and ends["min"] is not None:
            rows.append((label, f"{span(ends, 4)} {unit.format(summary['length_unit'])}".strip()))
    if best := summary["best"]:
        efficiency = best["aperture_efficiency" if analysis else "optics_efficiency"]
        where = settings({key: best[key] for key in summary["varied"]})
        rows.append(("Most efficient", f"{efficiency:.4f} at {where}"))
    if best := summary.get("best_g_over_t"):
        where = settings({key: best[key] for key in summary["varied"]})
        rows.append(("Highest G/T", f"{best['g_over_t_db']:.2f} dB/K at {where}"))
    return rows

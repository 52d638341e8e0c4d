"""A sweep in words."""

from collections.abc import Mapping
from typing import Any

from dualrefl.design.schema import Design
from dualrefl.sweeps.cautions import settings

#: Each figure's name for people. {} stands for the length unit.
LABELS = {
    "sub_depth": ("Subreflector depth", "{}"),
    "main_depth": ("Main reflector depth", "{}"),
    "sub_curvature_radius": ("Least curvature radius, sub", "{}"),
    "main_curvature_radius": ("Least curvature radius, main", "{}"),
    "optics_efficiency": ("Optics efficiency", ""),
    "aperture_efficiency": ("Aperture efficiency", ""),
    "gain_dbi": ("Gain", "dBi"),
}


def title(design: Design) -> str:
    return f"Sweep of {design.name}" if design.name else "Sweep"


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
    for name, (label, unit) in LABELS.items():
        if (ends := summary["ranges"].get(name)) and ends["min"] is not None:
            rows.append((label, f"{span(ends, 4)} {unit.format(summary['length_unit'])}".strip()))
    if best := summary["best"]:
        efficiency = best["aperture_efficiency" if analysis else "optics_efficiency"]
        where = settings({key: best[key] for key in summary["varied"]})
        rows.append(("Most efficient", f"{efficiency:.4f} at {where}"))
    return rows

"""A sweep in words."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from dualrefl.design.schema import Design

if TYPE_CHECKING:
    from dualrefl.sweeps.journal import Finding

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


def settings(values: Mapping[str, float]) -> str:
    return ", ".join(f"{key} = {value:.6g}" for key, value in values.items())


def about_rows(count: int, what: str, values: Mapping[str, float], text: str) -> str:
    subject = (
        f"1 design has {what}, at" if count == 1 else f"{count:,} designs have {what}, first at"
    )
    return f"{subject} {settings(values)}: {text}"


def gather(findings: Mapping[int, "Finding"]) -> list[tuple[int, int, str]]:
    """Warnings that differ only in their numbers, as a count, the first row and its text."""
    kinds: dict[str, list[tuple[int, str]]] = {}
    for row, finding in findings.items():
        for text in finding.warnings:
            kinds.setdefault(re.sub(r"\d[\d.]*(e[+-]\d+)?", "", text), []).append((row, text))
    return [(len(cases), *cases[0]) for cases in kinds.values()]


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

"""What ``stress`` found, for people and for programs."""

import shlex
from dataclasses import asdict
from typing import Any

from dualrefl.raytrace.residuals import LIMITS
from dualrefl.studies.stress import DRIFT, StressResult


def stress_summary(result: StressResult, design: str) -> dict[str, Any]:
    return {
        "passed": result.passed,
        "formulation": result.formulation,
        "design": design,
        "traced": result.is_traced,
        "designs": result.designs,
        "confirmed": result.confirmed,
        "refused": result.refused,
        "untried": result.untried,
        "failure": result.failure and asdict(result.failure),
    }


def stress_lines(result: StressResult, design: str) -> list[str]:
    check = "passed the ray trace" if result.is_traced else "met the laws, but were not traced"
    tally = f"{result.confirmed} of {result.designs} designs around {design} {check}"
    if result.failure is not None:
        tally += "; 1 failed"
    if result.untried:
        tally += f"; {result.untried} not tried"
    lines = [f"{result.formulation}: {tally}."]
    if result.refused:
        reasons = ", ".join(f"{count} {name}" for name, count in sorted(result.refused.items()))
        lines.append(f"Refused, and so not checked: {reasons}.")
    if (failure := result.failure) is None:
        return [*lines, "None failed." if result.passed else "Give a design that these laws suit."]

    words = [design, *(word for setting in failure.settings for word in ("--set", setting))]
    lines += ["FAILED. The smallest design that fails is", f"  {shlex.join(words)}"]
    if drift := failure.changes.get(DRIFT):
        lines.append(
            f"  with feed.phase_centre = lambda theta: {drift} * sin(theta)**2, from Python"
        )
    return lines + [
        f"  {name} is {getattr(failure.residuals, name):.1e}, and may be {LIMITS[name]:.0e}"
        for name, passed in failure.residuals.verdicts.items()
        if not passed
    ]

"""An entry of the ledger in words, and as data."""

from collections.abc import Iterable
from textwrap import fill

from sympy import Basic, Expr, S

from dualrefl_derivations.ledger.accounts import account, totals
from dualrefl_derivations.ledger.entries import Entry, tally
from dualrefl_derivations.ledger.faults import Origin
from dualrefl_derivations.ledger.standing import Standing
from dualrefl_derivations.proofs.notation import plain, typeset
from dualrefl_derivations.proofs.verdicts import Counterexample

_WIDTH = 100
_REFUTED = {
    Origin.AUTHOR: "refuted",
    Origin.UNKNOWN: "refuted, cause unknown",
    Origin.SCAN: "refuted as scanned",
}
_BLAME = {
    Origin.AUTHOR: "The author's error",
    Origin.UNKNOWN: "Whose fault cannot be told",
    Origin.SCAN: "Damage to the scan",
}


def verdict_words(entry: Entry) -> str:
    fault = account(entry).fault
    return _REFUTED[fault.origin] if fault else str(entry.verdict.status)


def remarks(entry: Entry) -> list[str]:
    """What a reader needs beside the verdict, as sentences."""
    claim, verdict = entry.claim, entry.verdict
    about = account(entry)
    mistake = about.fault and about.fault.mistake
    size = "" if verdict.size is None else f": {verdict.size:.3g}"
    found = [
        not entry.passed and f"FAILED: the verdict on record is '{claim.expected}'",
        verdict.dropped and f"Dropped: {verdict.dropped}{size}",
        verdict.finding and verdict.finding[0].upper() + verdict.finding[1:] + size,
        claim.note,
        about.fault and f"{_BLAME[about.fault.origin]} (model-labelled). {about.fault.reason}",
        mistake and f"In the report: {mistake.where}. {mistake.asserts}",
        *(f"Repair of the scan. {repair}" for repair in about.repairs),
        about.caveat,
    ]
    return [sentence.rstrip(".") + "." for sentence in found if sentence]


def counterexample_words(example: Counterexample) -> str:
    sides = "the left side is {} and the right {}".format(*_sides(example, 6))
    place = ", ".join(f"{plain(name)} = {plain(value)}" for name, value in example.point.items())
    implied = ", ".join(f"{name} = {_number(value)}" for name, value in example.implied.items())
    place = f"{place} (so {implied})" if place and implied else place or implied
    return f"At {place}, {sides}." if place else f"T{sides[1:]}."


def counterexample_data(example: Counterexample) -> dict[str, object]:
    left, right = _sides(example, 15)
    point = {plain(name): plain(value) for name, value in example.point.items()}
    return {"point": point, "left": left, "right": right}


def counts_words(entries: Iterable[Entry]) -> str:
    return ", ".join(f"{count} {status}" for status, count in tally(entries).items() if count)


def totals_words(entries: Iterable[Entry]) -> str:
    """The fair count, where it says more than the count of rows does."""
    total = totals(entries)
    lines = []
    if any(total.refuted.values()):
        author, unknown, scan = total.refuted.values()
        lines.append(
            f"Refuted rows (model-labelled): {scan} scan damage, {unknown} cannot be told, "
            f"{author} the author's. His distinct errors: {len(total.mistakes)}."
        )
    counted = total.proved[Standing.STATEMENT]
    if counted < sum(total.proved.values()):
        lines.append(f"Proved statements of the report, each counted once: {counted}.")
    return "".join(f"{line}\n" for line in lines)


def totals_data(entries: Iterable[Entry]) -> dict[str, object]:
    total = totals(entries)
    return {
        "errors": [mistake.name for mistake in total.mistakes],
        "refuted": {str(origin): count for origin, count in total.refuted.items()},
        "proved": {str(standing): count for standing, count in total.proved.items()},
    }


def as_line(entry: Entry, label_width: int = 0) -> str:
    line = f"{entry.claim.label:<{label_width}}  {verdict_words(entry):<22}  {entry.claim.title}"
    return line if entry.passed else "\n".join([line, *map(_indented, remarks(entry))])


def as_text(entry: Entry, *, with_steps: bool) -> str:
    claim, verdict = entry.claim, entry.verdict
    example = verdict.counterexample
    sections = {
        "As printed" if claim.number else "Statement": _statement(entry),
        "Verdict": [verdict_words(entry), *remarks(entry)],
        "Assuming": verdict.assumptions,
        "Counterexample": [counterexample_words(example)] if example else [],
        "Corrected, and proved": list(map(plain, verdict.corrected)),
    }
    lines = [f"{claim.label}  {claim.title}"]
    for heading, parts in sections.items():
        lines += [f"  {heading}", *map(_indented, parts)] if parts else []
    for number, step in enumerate(verdict.steps if with_steps else (), 1):
        lines.append(
            fill(f"Step {number}. {step.text}", _WIDTH, initial_indent="  ", subsequent_indent="  ")
        )
        lines += [_indented(plain(formula)) for formula in step.formulas]
    return "\n".join(lines) + "\n"


def as_data(entry: Entry, *, with_steps: bool) -> dict[str, object]:
    claim, verdict = entry.claim, entry.verdict
    example = verdict.counterexample

    about = account(entry)
    fault = about.fault

    def formulas(parts: Iterable[Basic]) -> list[dict[str, str]]:
        return [{"text": plain(part), "latex": typeset(part, claim.notation)} for part in parts]

    data: dict[str, object] = {
        "label": claim.label,
        "chapter": claim.chapter,
        "title": claim.title,
        "printed": _statement(entry),
        "verdict": str(verdict.status),
        "expected": str(claim.expected),
        "passed": entry.passed,
        "assumptions": list(verdict.assumptions),
        "remarks": remarks(entry),
        "refutes": fault and ("author" if fault.origin == Origin.AUTHOR else "scan"),
        "fault": fault
        and {
            "origin": str(fault.origin),
            "reason": fault.reason,
            "error": fault.mistake and fault.mistake.name,
            "where": fault.mistake and fault.mistake.where,
            "asserts": fault.mistake and fault.mistake.asserts,
        },
        "standing": about.standing and str(about.standing),
        "rests_on": list(about.rests_on),
        "repairs": list(about.repairs),
        "counterexample": example and counterexample_data(example),
        "corrected": list(map(plain, verdict.corrected)),
        "dropped": verdict.dropped or None,
        "size": verdict.size,
        "value": verdict.value,
    }
    if with_steps:
        data["steps"] = [{"text": s.text, "formulas": formulas(s.formulas)} for s in verdict.steps]
    return data


def _statement(entry: Entry) -> list[str]:
    return list(filter(None, (entry.claim.prose, *map(plain, entry.claim.relations))))


def _sides(example: Counterexample, fewest_digits: int) -> tuple[str, str]:
    """With as many digits as it takes to show that they differ, if they do."""
    shown = [
        (_number(example.left, digits), _number(example.right, digits))
        for digits in range(fewest_digits, 56, 7)
    ]
    return next((pair for pair in shown if pair[0] != pair[1]), shown[0])


def _number(value: Expr, digits: int = 6) -> str:
    if value is S.NaN:
        return "0/0"
    real, imaginary = value.as_real_imag()
    rest = f" {'-' if imaginary < 0 else '+'} {_real(abs(imaginary), digits)}i" if imaginary else ""
    return _real(real, digits) + rest


def _real(value: Expr, digits: int) -> str:
    fits_a_double = digits <= 15 and (not value or 1e-300 < abs(value) < 1e300)
    return f"{float(value):.{digits}g}" if fits_a_double else plain(value.evalf(digits))


def _indented(text: str) -> str:
    return fill(
        text,
        _WIDTH,
        initial_indent=" " * 4,
        subsequent_indent=" " * 6,
        break_long_words=False,
        break_on_hyphens=False,
    )

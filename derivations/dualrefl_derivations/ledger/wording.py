"""An entry of the ledger in words, and as data."""

from collections.abc import Iterable
from textwrap import fill

from sympy import Basic, Expr, S

from dualrefl_derivations.ledger.entries import Entry, tally
from dualrefl_derivations.proofs.notation import plain, typeset
from dualrefl_derivations.proofs.verdicts import Counterexample, Status

_WIDTH = 100


def verdict_words(entry: Entry) -> str:
    """We hold only a scan, so an error is the scan's unless the prose shows that it was meant."""
    scanned = entry.verdict.status == Status.REFUTED and not entry.claim.meant
    return "refuted as scanned" if scanned else str(entry.verdict.status)


def remarks(entry: Entry) -> list[str]:
    """What a reader needs beside the verdict, as sentences."""
    claim, verdict = entry.claim, entry.verdict
    size = "" if verdict.size is None else f": {verdict.size:.3g}"
    found = [
        not entry.passed and f"FAILED: the verdict on record is '{claim.expected}'",
        verdict.dropped and f"Dropped: {verdict.dropped}{size}",
        verdict.finding and verdict.finding[0].upper() + verdict.finding[1:] + size,
        claim.note,
        verdict.status == Status.REFUTED and claim.meant and f"Not the scan's fault: {claim.meant}",
    ]
    return [sentence.rstrip(".") + "." for sentence in found if sentence]


def counterexample_words(example: Counterexample) -> str:
    sides = f"the left side is {_number(example.left)} and the right {_number(example.right)}"
    place = ", ".join(f"{plain(name)} = {plain(value)}" for name, value in example.point.items())
    implied = ", ".join(f"{name} = {_number(value)}" for name, value in example.implied.items())
    place = f"{place} (so {implied})" if place and implied else place or implied
    return f"At {place}, {sides}." if place else f"T{sides[1:]}."


def counts_words(entries: Iterable[Entry]) -> str:
    return ", ".join(f"{count} {status}" for status, count in tally(entries).items() if count)


def as_line(entry: Entry, label_width: int = 0) -> str:
    line = f"{entry.claim.label:<{label_width}}  {verdict_words(entry):<19}  {entry.claim.title}"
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
        "refutes": ("author" if claim.meant else "scan") if verdict.corrected else None,
        "counterexample": example
        and {
            "point": {plain(name): plain(value) for name, value in example.point.items()},
            "left": _number(example.left, 15),
            "right": _number(example.right, 15),
        },
        "corrected": list(map(plain, verdict.corrected)),
        "dropped": verdict.dropped or None,
        "size": verdict.size,
        "value": verdict.value,
    }
    if with_steps:
        data["steps"] = [{"text": s.text, "formulas": formulas(s.formulas)} for s in verdict.steps]
    return data


def _statement(entry: Entry) -> list[str]:
    printed = entry.claim.printed
    return [printed] * bool(printed) if isinstance(printed, str) else list(map(plain, printed))


def _number(value: Expr, digits: int = 6) -> str:
    if value is S.NaN:
        return "0/0"
    number = complex(value)
    real = f"{number.real:.{digits}g}"
    sign = "-" if number.imag < 0 else "+"
    return f"{real} {sign} {abs(number.imag):.{digits}g}i" if number.imag else real


def _indented(text: str) -> str:
    return fill(
        text,
        _WIDTH,
        initial_indent=" " * 4,
        subsequent_indent=" " * 6,
        break_long_words=False,
        break_on_hyphens=False,
    )

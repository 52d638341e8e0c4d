"""Judgements in words, and as data."""

from collections import Counter
from collections.abc import Sequence
from textwrap import indent

from dualrefl_derivations.checking.judging import Judgement
from dualrefl_derivations.ledger.wording import counterexample_data, counterexample_words
from dualrefl_derivations.proofs.notation import plain


def as_text(judgement: Judgement, *, with_steps: bool) -> str:
    proposition, example = judgement.proposition, judgement.counterexample
    lines = [plain(one) for one in proposition.statement]
    if judgement.assumptions:
        lines.append(f"Assuming {'; '.join(judgement.assumptions)}.")
    if example is not None:
        if len(proposition.statement) > 1:
            lines.append(f"What fails is {plain(example.relation)}.")
        lines.append(counterexample_words(example))
    if judgement.reason:
        lines.append(f"Why: {judgement.reason}.")
    if judgement.would_help:
        lines.append(f"It is proved if you assume {'; '.join(map(plain, judgement.would_help))}.")
    if judgement.decided_by:
        lines.append(f"Decided by {', then '.join(judgement.decided_by)}.")
    for number, step in enumerate(judgement.steps if with_steps else (), 1):
        lines += [f"Step {number}. {step.text}", *map(plain, step.formulas)]
    return f"{proposition.label}: {judgement.verdict}\n" + indent("\n".join(lines), " " * 4)


def as_data(judgement: Judgement, *, with_steps: bool) -> dict[str, object]:
    example = judgement.counterexample
    data: dict[str, object] = {
        "label": judgement.proposition.label,
        "statement": list(map(plain, judgement.proposition.statement)),
        "verdict": judgement.verdict,
        "assumptions": list(judgement.assumptions),
        "counterexample": example
        and counterexample_data(example) | {"relation": plain(example.relation)},
        "reason": judgement.reason or None,
        "decided_by": list(judgement.decided_by),
        "would_help": list(map(plain, judgement.would_help)),
    }
    if with_steps:
        data["steps"] = [
            {"text": step.text, "formulas": list(map(plain, step.formulas))}
            for step in judgement.steps
        ]
    return data


def counts(judgements: Sequence[Judgement]) -> dict[str, int]:
    found = Counter(one.verdict for one in judgements)
    return {verdict: found[verdict] for verdict in ("proved", "refuted", "undecided")}

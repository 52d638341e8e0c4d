"""``dualrefl verify``."""

import math
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from textwrap import shorten
from typing import TYPE_CHECKING, Annotated

import typer

from dualrefl.cli.options import JsonOption
from dualrefl.errors import InputError
from dualrefl.galindo.reproduction.owners import OWNED_BY_REPRODUCE

if TYPE_CHECKING:
    from dualrefl_derivations.proofs import Claim, Status, Verdict


def command(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="CHAPTER|CLAIM",
            help="Chapters (1 to 5, I, II, offset, moves) or claims (1.12, 4.denominator) [all].",
        ),
    ] = None,
    steps: Annotated[bool, typer.Option("--steps", help="Show each step of the argument.")] = False,
    list_only: Annotated[
        bool, typer.Option("--list", help="Name the claims without examining them.")
    ] = False,
    formulation: Annotated[
        str | None,
        typer.Option(
            metavar="NAME|FILE",
            help="Instead, check that these laws agree with themselves: axial, cylindrical, lens "
            "or your own. With --claims, judge by them. The file is executed.",
        ),
    ] = None,
    claims: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Instead, judge your own claims. The file is executed."),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Prove or refute the equations of Galindo's report, or yours.

    The run fails if a claim is undecided, or if its verdict is not the one on record.
    With --claims, it fails unless every claim is proved.
    """
    if claims is not None:
        passed = _judge_own(
            claims, formulation, names or [], steps=steps, list_only=list_only, as_json=as_json
        )
    elif formulation is not None:
        if names or list_only:
            raise InputError(
                "--formulation checks your laws, not the report's claims; "
                "give it no chapter, claim or --list"
            )
        passed = _check_formulation(formulation, with_steps=steps, as_json=as_json)
    elif list_only:
        _list(_selected(names or []), as_json=as_json)
        passed = True
    else:
        passed = _examine(names or [], with_steps=steps, as_json=as_json)
    if not passed:
        raise typer.Exit(1)


def _selected(names: Sequence[str]) -> "tuple[Claim, ...]":
    from dualrefl_derivations.ledger.entries import UnknownClaimError, select

    try:
        return select(names, extra=_measured_claims())
    except UnknownClaimError as error:
        raise InputError(str(error)) from error


def _measured_claims() -> "list[Claim]":
    """The figures that ``reproduce`` owns, under the labels that they have here."""
    from dualrefl_derivations.proofs import Claim, Status

    claims = []
    for key, one in OWNED_BY_REPRODUCE.items():
        status = Status(one.verdict)
        note = f"{one.note} It is measured and counted by dualrefl reproduce, as {key}.".lstrip()
        claims.append(
            Claim(one.label, one.title, one.printed, status, partial(_measured, key, status), note)
        )
    return claims


def _measured(key: str, status: "Status", _laws: object) -> "Verdict":
    from dualrefl.galindo.reproduction.result import measure
    from dualrefl_derivations.proofs import Step, Verdict, undecided

    found, record = measure(key), OWNED_BY_REPRODUCE[key]
    words = f"the value is {found.value:.8g}, which {'agrees' if found.agrees else 'differs'}"
    if found.agrees != record.agrees or not math.isfinite(found.value):
        return undecided(f"{words}, and that is not on record")
    step = Step("Run the antenna or its edge field, as dualrefl reproduce does.")
    size = abs(found.value - record.figure)
    if record.verdict == "approximation":
        dropped = f"the full computation ({words}; its distance from {record.figure:g})"
        return Verdict(status, (step,), dropped=dropped, size=size, value=found.value)
    finding = f"{words}; its distance from {record.figure:g}"
    return Verdict(status, (step,), finding=finding, size=size, value=found.value)


def _list(claims: "Sequence[Claim]", *, as_json: bool) -> None:
    if as_json:
        rows = [{"label": c.label, "chapter": c.chapter, "title": c.title} for c in claims]
        _print_json({"claims": rows})
        return
    width = max(len(claim.label) for claim in claims)
    for claim in claims:
        typer.echo(f"{claim.label:<{width}}  {claim.title}")


def _examine(names: Sequence[str], *, with_steps: bool, as_json: bool) -> bool:
    from dualrefl_derivations.ledger import wording
    from dualrefl_derivations.ledger.entries import CHAPTERS, Entry, examine, tally

    claims = _selected(names)
    in_full = with_steps or (bool(names) and all("." in name for name in names))
    width = max(len(claim.label) for claim in claims)
    entries: list[Entry] = []
    for claim in claims:
        entry = examine(claim)
        if not as_json and in_full:
            typer.echo(wording.as_text(entry, with_steps=with_steps))
        elif not as_json:
            if not entries or entries[-1].claim.chapter != claim.chapter:
                typer.secho("\n" * bool(entries) + CHAPTERS[claim.chapter], bold=True)
            typer.secho(wording.as_line(entry, width), fg=None if entry.passed else "red")
        entries.append(entry)

    failed = [entry.claim.label for entry in entries if not entry.passed]
    measured = {one.label for one in OWNED_BY_REPRODUCE.values()}
    counted = [entry for entry in entries if entry.claim.label not in measured]
    if as_json:
        rows = [
            wording.as_data(entry, with_steps=with_steps)
            | {"owner": "reproduce" if entry.claim.label in measured else "verify"}
            for entry in entries
        ]
        counts = {str(status): count for status, count in tally(counted).items()}
        totals = wording.totals_data(counted)
        _print_json({"passed": not failed, "counts": counts, "totals": totals, "claims": rows})
    else:
        others = len(entries) - len(counted)
        parts = [
            wording.counts_words(counted),
            f"{others} counted by reproduce" if others else "",
        ]
        outcome = (
            f"FAILED: {', '.join(failed)}" if failed else "Every verdict is the one on record."
        )
        fair = "" if in_full else wording.totals_words(counted)
        typer.echo("\n" * (not in_full) + f"{'; '.join(filter(None, parts))}.\n{fair}{outcome}")
    return not failed


def _judge_own(
    path: Path,
    formulation: str | None,
    labels: Sequence[str],
    *,
    steps: bool,
    list_only: bool,
    as_json: bool,
) -> bool:
    from dualrefl_derivations.algebra import FormulationError
    from dualrefl_derivations.checking import judge, wording
    from dualrefl_derivations.checking.proposition import load_propositions
    from dualrefl_derivations.optics.loading import shipped_or_loaded

    try:
        with redirect_stdout(sys.stderr):  # What the files print must not get into the JSON.
            laws = shipped_or_loaded("axial" if formulation is None else formulation)
    except FormulationError as error:
        raise InputError(str(error)) from error
    try:
        with redirect_stdout(sys.stderr):
            known = {one.label: one for one in load_propositions(path)}
    except FormulationError as error:
        raise InputError(f"the claims cannot be read: {error.reason}") from error
    if missing := [label for label in labels if label not in known]:
        raise InputError(f"{path} has no claim {missing[0]!r}. It has {', '.join(known)}.")
    chosen = list(dict.fromkeys(labels or known))
    if list_only:
        if as_json:
            _print_json({"claims": [{"label": label} for label in chosen]})
        else:
            typer.echo("\n".join(chosen))
        return True

    judgements = []
    for label in chosen:
        judgements.append(judge(known[label], laws))
        if not as_json:
            typer.echo(wording.as_text(judgements[-1], with_steps=steps))
    counts = wording.counts(judgements)
    passed = counts["proved"] == len(judgements)
    if as_json:
        rows = [wording.as_data(one, with_steps=steps) for one in judgements]
        _print_json({"passed": passed, "formulation": laws.name, "counts": counts, "claims": rows})
    else:
        found = ", ".join(f"{count} {verdict}" for verdict, count in counts.items() if count)
        typer.echo(f"By the laws of '{laws.name}': {found}.")
    return passed


def _check_formulation(name: str, *, with_steps: bool, as_json: bool) -> bool:
    from dualrefl_derivations.algebra import FormulationError
    from dualrefl_derivations.optics.consistency import check
    from dualrefl_derivations.optics.loading import shipped_or_loaded
    from dualrefl_derivations.proofs.notation import plain

    try:
        with redirect_stdout(sys.stderr):
            formulation = shipped_or_loaded(name)
        checks = check(formulation)
    except FormulationError as error:
        raise InputError(str(error)) from error

    passed = all(each.proved for each in checks)
    if as_json:
        rows = [
            {
                "name": each.name,
                "statement": each.statement,
                "proved": each.proved,
                "remainder": plain(each.remainder),
            }
            for each in checks
        ]
        for row, each in zip(rows, checks, strict=True) if with_steps else ():
            row["steps"] = [
                {"text": text, "formulas": list(map(plain, formulas))}
                for text, formulas in each.steps
            ]
        _print_json({"passed": passed, "formulation": formulation.name, "checks": rows})
        return passed
    for each in checks:
        typer.echo(f"{'proved' if each.proved else 'not proved':<10}  {each.statement}")
        for number, (text, formulas) in enumerate(each.steps if with_steps else (), 1):
            typer.echo(f"    Step {number}. {text}")
            for formula in formulas:
                typer.echo(f"        {plain(formula)}")
        if not each.proved:
            left = shorten(plain(each.remainder), 200, placeholder=" ... (--json has it all)")
            typer.echo(f"    This is left, where 0 should be: {left}")
    outcome = "agree with each other" if passed else "are not shown to agree"
    typer.echo(f"The laws of '{formulation.name}' {outcome}.")
    return passed


def _print_json(data: dict[str, object]) -> None:
    from dualrefl.files.text import json_text

    typer.echo(json_text(data), nl=False)

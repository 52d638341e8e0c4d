"""Statements that are false, but that the report does not assert."""

from dataclasses import replace

from dualrefl_derivations.proofs import Status, Verdict


def not_claimed(verdict: Verdict) -> Verdict:
    """It needs all the evidence of a refutation, and is not held against the author."""
    refuted = verdict.status == Status.REFUTED
    return replace(verdict, status=Status.NOT_CLAIMED) if refuted else verdict

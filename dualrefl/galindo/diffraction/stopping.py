"""When a converging correction narrows its smoothing, and when it stops."""

from collections.abc import Sequence

from dualrefl.galindo.diffraction.passes import CorrectionPass

#: The passes at one smoothing have settled when the last gains less than this share.
_SETTLED = 0.01
#: The smoothing is then multiplied by this, but never falls below this share of the first.
NARROWING, NARROWEST = 0.8, 0.25
#: A narrowing that gains less than this share is the last.
_WORTHWHILE = 0.05


def has_settled(passes: Sequence[CorrectionPass]) -> bool:
    """Whether another pass at the present smoothing would be wasted."""
    before, last = passes[-2:]
    return before.smoothing == last.smoothing and last.residual > (1 - _SETTLED) * before.residual


def narrowing_pays(settled: Sequence[float]) -> bool:
    """Whether to try less smoothing, given the residuals at which the passes have settled."""
    return len(settled) < 2 or settled[-1] < (1 - _WORTHWHILE) * settled[-2]


def up_to_the_best(passes: Sequence[CorrectionPass]) -> list[CorrectionPass]:
    """The passes as far as the corrected one with the least residual."""
    best = min(range(1, len(passes)), key=lambda index: passes[index].residual)
    return list(passes[: best + 1])

"""How a long job tells of its progress."""

from collections.abc import Callable

#: Is told the name of the present task, and what fraction of it is done.
Progress = Callable[[str, float], None]


def silent(task: str, fraction: float) -> None:
    """Report no progress."""


def labelled(progress: Progress, label: str) -> Progress:
    """The same report, with these words before each task."""
    return lambda task, fraction: progress(label + task, fraction)

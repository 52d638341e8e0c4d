"""What a design command has to show and to store."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from dualrefl.design.schema import Design
from dualrefl.files.atomic import Content
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.model.surfaces.surface import Surfaces
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.spatial.antenna import OffsetAntenna


@dataclass(frozen=True)
class Outcome:
    """The result of one command, before it is printed or written."""

    title: str
    design: Design
    #: summary.json and the --json output. Every number is finite; None stands for "no value".
    summary: Mapping[str, Any]
    #: The short table for the terminal and report.html, as (label, text) pairs.
    rows: Sequence[tuple[str, str]]
    #: CSV files by name, each a mapping from header to column.
    tables: Mapping[str, Mapping[str, ArrayLike]] = field(default_factory=dict)
    #: Pictures by file name, such as "pattern.png".
    figures: Mapping[str, Figure] = field(default_factory=dict)
    #: Any other files, by name.
    files: Mapping[str, Content] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    #: The synthesized antenna behind the result, if any: report.html shows its rays and residuals.
    antenna: Antenna | OffsetAntenna | None = None
    #: The surfaces that the result is about, where they are not that antenna's own.
    reflectors: Reflectors | Surfaces | None = None
    #: Files that were read besides the design's own, which the results must never replace.
    inputs: Sequence[Path] = ()
    #: False makes the command exit with status 1, after writing everything.
    passed: bool = True

    def with_profile(self, profile: Path | None, reflectors: Reflectors | Surfaces) -> "Outcome":
        """The same, of surfaces that were read from ``profile``, if there is one."""
        if profile is None:
            return self
        title = f"{self.title} with {profile.name}"
        return replace(self, title=title, reflectors=reflectors, inputs=[*self.inputs, profile])

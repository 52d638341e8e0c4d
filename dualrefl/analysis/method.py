"""What the pipeline needs of a method, and of each of its solutions."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from dualrefl.analysis.budget import Budget
from dualrefl.analysis.case import Case
from dualrefl.analysis.far_field import FarField
from dualrefl.analysis.sky import PowerSpread
from dualrefl.model.system import System
from dualrefl.progress import Progress

#: The objection of every method of currents to optics that are not two mirrors.
NEEDS_MIRRORS = "is for reflectors, not for a lens or any surface that rays pass through"


@dataclass(frozen=True, eq=False)
class Solution:
    """An antenna as one method finds it at one sampling. Its functions are called on need."""

    field: FarField
    #: Finds where all of the feed's power goes, for optics that have a noise temperature.
    spread: Callable[[], PowerSpread] | None = None
    #: By rays alone.
    budget: Budget | None = None
    #: Whether waves were followed back from the main reflector to the subreflector.
    bounces: bool = False
    #: Finds `Analysis.power_balance` and `Analysis.radiated_power`.
    powers: Callable[[], tuple[float | None, float | None]] = lambda: (None, None)
    #: The share of the power in tubes of rays that cross others.
    crossed: float = 0.0


class Method(ABC):
    """A way to solve an antenna. To add one, subclass this and list it in `choice.METHODS`."""

    #: What the user asks for. Methods of one name differ in the shapes that they take.
    name: str
    title: str
    #: Whether it can take the feed's true field.
    uses_waves = True
    #: Below this diameter in wavelengths, a subreflector is too small for its theory.
    least_sub = 0.0
    #: What it does with rays that meet the subreflector a second time.
    of_trapped_rays = "That spoils the gain; choose a flatter subreflector or another family."

    @abstractmethod
    def takes_shape(self, system: System) -> bool:
        """Whether it is made for surfaces of this symmetry."""

    @abstractmethod
    def objection(self, system: System) -> str | None:
        """Why it cannot serve optics of this kind at any size, as words to follow its name."""

    @abstractmethod
    def solutions(self, case: Case, progress: Progress) -> Iterator[Solution]:
        """Ever finer ones, for as long as they fit in memory. There are at least two."""

    def obstacle(self, case: Case) -> str | None:
        """Why it cannot serve just this arrangement, as a whole message."""
        return None

    def memory_gb(self, case: Case) -> float:
        """For the second solution, which is the least that gives an estimate of the error."""
        return 0.0

    def is_quick(self, case: Case) -> bool:
        """Whether it may be chosen unasked."""
        return True

    def warnings(self, case: Case) -> list[str]:
        """What is to be doubted of this method in particular."""
        return []

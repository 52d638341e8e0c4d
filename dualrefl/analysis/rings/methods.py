"""Methods po, hybrid and mom, for an antenna with an axis."""

from collections.abc import Iterator
from dataclasses import dataclass

from dualrefl.analysis.case import Case
from dualrefl.analysis.checks import main_hides_feed
from dualrefl.analysis.method import NEEDS_MIRRORS, Method, Solution
from dualrefl.analysis.rays.methods import phase_warnings
from dualrefl.analysis.rings.currents import Currents, CurrentSolver
from dualrefl.analysis.rings.sampling import ORDERS, choose_sampling
from dualrefl.model.system import System
from dualrefl.progress import Progress, labelled


@dataclass(frozen=True)
class RingMethod(Method):
    """Currents on rings. They differ in how many of the reflectors the moment method takes."""

    name: str
    title: str
    conductors: int
    #: The largest diameters in wavelengths, main and sub, at which it takes a few seconds at most.
    quick_up_to: tuple[float, float]
    least_sub: float = 0.0
    of_trapped_rays: str = Method.of_trapped_rays

    def takes_shape(self, system: System) -> bool:
        return system.has_axis and system.optics.axial

    def objection(self, system: System) -> str | None:
        optics = system.optics
        if not optics.has_two_mirrors:
            return NEEDS_MIRRORS
        if (optics.uniform_index or 0) < 1:
            return "needs one medium all round the mirrors, with an index of 1 or more"
        if not all(system.has_metal[: self.conductors]):
            return "solves for the currents on plain metal, and this mirror has a phase or a loss"
        return None

    def obstacle(self, case: Case) -> str | None:
        if self.conductors == 2 and case.options.blockage and main_hides_feed(case):
            return (
                "the feed is behind the main reflector, which method mom takes as solid metal; "
                "give geometry.inner_diameter a hole that clears the feed's cone, or use "
                '`method="hybrid"`'
            )
        return None

    def memory_gb(self, case: Case) -> float:
        # Beyond this size, even the list of panels is large. Every term grows as the square.
        scale = max(1.0, case.main_wavelengths / 1e5)
        sampling = choose_sampling(case.system.profiles, case.feed.wavenumber / scale, ORDERS[1])
        return sampling.memory_gb(self.conductors, case.options.blockage) * scale * scale

    def is_quick(self, case: Case) -> bool:
        main, sub = (limit * (1 + 1e-9) / case.system.optics.index for limit in self.quick_up_to)
        # Without blockage there are no bounces, for a rigorous main reflector to add.
        is_worthwhile = self.conductors < 2 or case.options.blockage
        return is_worthwhile and case.main_wavelengths <= main and case.sub_wavelengths <= sub

    def warnings(self, case: Case) -> list[str]:
        return phase_warnings(case)

    def solutions(self, case: Case, progress: Progress) -> Iterator[Solution]:
        profiles, options = case.system.profiles, case.options
        for index, order in enumerate(ORDERS):
            sampling = choose_sampling(profiles, case.feed.wavenumber, order)
            needed = sampling.memory_gb(self.conductors, options.blockage)
            if index > 1 and needed > options.memory_limit_gb:
                return
            report = labelled(progress, f"pass {index + 1}, ")
            solver = CurrentSolver(case, self.conductors, sampling, report)
            pair = solver.surface("sub", profiles.sub), solver.surface("main", profiles.main)
            yield _solution(solver.solve(*pair))


def _solution(currents: Currents) -> Solution:
    return Solution(
        currents.field,
        currents.spread,
        bounces=currents.case.options.blockage,
        powers=lambda: (currents.power_balance, currents.radiated_power),
    )


MOMENTS = RingMethod("mom", "moment method on both reflectors", 2, (100, 100))
HYBRID = RingMethod("hybrid", "moment-method subreflector, physical-optics main", 1, (600, 60))
RING_OPTICS = RingMethod(
    "po",
    "physical optics",
    0,
    (1500, 225),
    least_sub=5,
    of_trapped_rays="Method po lets it through, so its gain is too high; use method hybrid.",
)

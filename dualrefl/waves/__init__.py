"""The true gain and pattern of a pair of reflectors, by rays, physical optics or moments."""

from dualrefl.waves.analysis import analyze, analyze_band
from dualrefl.waves.pattern import Beam, Pattern
from dualrefl.waves.ray_tubes import Budget
from dualrefl.waves.result import Analysis
from dualrefl.waves.sampling import METHODS

__all__ = ["METHODS", "Analysis", "Beam", "Budget", "Pattern", "analyze", "analyze_band"]

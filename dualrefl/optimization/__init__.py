"""Reshape the reflectors for the gain that waves, not rays, will give."""

from dualrefl.optimization.reshaping import optimize
from dualrefl.optimization.result import Optimization

__all__ = ["Optimization", "optimize"]

"""The released kernel interfaces beside today's, so that old files and old callers both work.

Interface 1 has the closed forms. Interface 1.1 has only ``laws``, of 41 arguments, which later
files of interface 1 have as well. Interface 2 calls that ``residuals``, and takes them in groups.
"""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import chain
from typing import Any

from dualrefl_generated.axial import Centre, Front, Layout, Powers, Rates, Unknowns

_GROUPS = Unknowns, Rates, Centre, Front, Powers, Layout
_FIELDS = [name for group in _GROUPS for name in group._fields]


def with_every_interface(contents: Mapping[str, Any]) -> Mapping[str, Any]:
    """A generated module's names, with those that its own interface lacks."""
    added: dict[str, Any] = {}
    if contents["INTERFACE_VERSION"] < 2:
        added["HAS_CLOSED_FORMS"] = contents["INTERFACE_VERSION"] == 1
    if "laws" in contents and "Laws" in contents:
        added |= {"residuals": partial(_by_groups, contents["laws"]), "Residuals": contents["Laws"]}
    if "residuals" in contents:
        added["laws"] = partial(_one_by_one, contents["residuals"], contents.get("PARAMETERS", ()))
    return contents if added.keys() <= contents.keys() else {**added, **contents}


def _by_groups(laws: Callable[..., Any], /, *groups: Any, **parameters: Any) -> Any:
    return laws(*chain(*groups), **parameters)


def _one_by_one(residuals: Callable[..., Any], taken: Any, /, *values: Any, **named: Any) -> Any:
    # Where a parameter has taken a name, that of the argument ends in an underscore.
    names = [name + "_" * (name in taken) for name in _FIELDS[len(values) :]]
    if len(values) > len(_FIELDS) or not named.keys() >= {*names}:
        raise TypeError(f"laws() takes the arguments {', '.join(_FIELDS)}")
    inputs = iter([*values, *map(named.pop, names)])
    return residuals(*([next(inputs) for _ in group._fields] for group in _GROUPS), **named)

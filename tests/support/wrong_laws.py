"""The laws of optics, each with one term given a wrong sign or a wrong factor."""

from dataclasses import fields, replace

from sympy import Add, Eq

from dualrefl_derivations.laws import AXIAL

ERRORS = {"sign": -1, "factor": 2}


def mutants(*, every_term=False):
    """Formulations by name. Each law's last term is made wrong, or each of its terms in turn."""
    found = {}
    for name, law, rebuild in _laws():
        terms = [(side, term) for side in (0, 1) for term in law.args[side].as_ordered_terms()]
        for side, term in terms if every_term else terms[-1:]:
            for error, factor in ERRORS.items():
                sides = list(law.args)
                sides[side] = Add(sides[side], (factor - 1) * term)
                found[f"{name}: {error} of {term}"] = rebuild(Eq(*sides))
    return found


def _laws():
    def with_leg(index):
        legs = AXIAL.geometry
        return lambda law: replace(AXIAL, geometry=(*legs[:index], law, *legs[index + 1 :]))

    for index, law in enumerate(AXIAL.geometry):
        yield f"geometry[{index}]", law, with_leg(index)
    for name in (field.name for field in fields(AXIAL)):
        if isinstance(law := getattr(AXIAL, name), Eq):
            yield name, law, lambda wrong, name=name: replace(AXIAL, **{name: wrong})

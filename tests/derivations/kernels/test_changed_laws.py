"""A law that is changed in laws.py changes every kernel that rests on it, and no other."""

import sys
from dataclasses import replace
from functools import cache
from importlib import import_module
from unittest.mock import patch

import numpy as np
import pytest
from sympy import Eq

from dualrefl_derivations import laws
from dualrefl_derivations.algebra import FormulationError
from dualrefl_derivations.codegen.render import render_module
from dualrefl_derivations.kernels import module_names
from dualrefl_derivations.symbols import I3, beta, d, r1, rho2, rho3, x2p, y1, y2
from kernel_calls import called

#: These follow from Maxwell's equations. The three solvers take any laws as their argument.
OTHERS = {"radiation", "rings", "spherical_modes", "axial", "cylindrical", "lens", "fresnel"}
DERIVED = tuple(f"dualrefl_derivations.{part}" for part in ("optics", "diffraction", "kernels"))


def doubled(name, *quantities, formulation="AXIAL"):
    """The laws, as if one of them had been written with these quantities twice as large."""
    old, twice = getattr(laws, formulation), {one: 2 * one for one in quantities}
    law = getattr(old, name)
    new = tuple(one.xreplace(twice) for one in law) if name == "geometry" else law.xreplace(twice)
    return {formulation: replace(old, **{name: new})}


def generated(name, changes):
    """One module's description and code, derived afresh from the changed laws."""
    package = sys.modules["dualrefl_derivations"]
    with patch.dict(sys.modules), patch.dict(vars(package)), patch.dict(vars(laws), changes):
        for loaded in [one for one in sys.modules if one.startswith(DERIVED)]:
            del sys.modules[loaded]
            vars(package).pop(loaded.split(".")[1], None)
        module = import_module(f"dualrefl_derivations.kernels.{name}").module()
    code = {}
    exec(render_module(module), code)
    return module, code


def sampled(name, changes):
    """Each kernel's results for the same twenty arguments."""
    module, code = generated(name, changes)
    found = {}
    for kernel in module.kernels:
        random = np.random.default_rng(0)
        arguments = [
            random.choice(np.array(one.sample, float), 20)
            if isinstance(one.sample, list)
            else random.uniform(*one.sample, 20)
            for one in kernel.inputs
        ]
        with np.errstate(invalid="ignore"):
            found[f"{name}.{kernel.name}"] = np.array(called(code[kernel.name], kernel, arguments))
    return found


@cache
def shipped(name):
    return sampled(name, {})


#: Each change, and the kernels whose physics holds that law.
CHANGES = {
    "snell_sub": (
        doubled("snell_sub", d(y1)),
        "bounds.depth_bounds edge_waves.wavefronts",
    ),
    "snell_main": (
        doubled("snell_main", d(y2)),
        "bounds.depth_bounds edge_rays.trace given_dish.feed_angle given_dish.sub_rim_height",
    ),
    "energy": (
        {"AXIAL": replace(laws.AXIAL, energy=laws.CYLINDRICAL.energy)},
        "cassegrain.ray edge_waves.carried edge_waves.girth edge_waves.wavefronts "
        "historical_edge.in_the_aperture historical_edge.true_rays",
    ),
    "energy between cylinders": (
        doubled("energy", I3, formulation="CYLINDRICAL"),
        "edge_waves.girth edge_waves.wavefronts historical_edge.in_the_aperture",
    ),
    "malus": (
        doubled("malus", d(x2p)),
        "edge_waves.far_path historical_edge.difference historical_edge.true_rays "
        "historical_edge.two_edges",
    ),
    # These two must change together, or the feed has no wavefronts.
    "path and feed_malus": (
        {
            "AXIAL": replace(
                doubled("path", r1, rho2, rho3)["AXIAL"],
                feed_malus=doubled("feed_malus", d(beta))["AXIAL"].feed_malus,
            )
        },
        "cassegrain.constants conics.common_focus conics.conic_mapping edge_rays.trace "
        "edge_waves.far_path edge_waves.wavefronts feed_front.far_path_rate "
        "feed_front.displaced feed_front.front_lag "
        "feed_front.phase_centre given_dish.feed_angle historical_edge.true_rays "
        "tubes.rough_surface_efficiency",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("law", CHANGES)
def test_a_changed_law_reaches_just_the_kernels_that_rest_on_it(law):
    changes, expected = CHANGES[law]
    reached = {
        kernel
        for name in set(module_names()) - OTHERS
        for kernel, values in sampled(name, changes).items()
        if not np.allclose(values, shipped(name)[kernel], rtol=1e-9, equal_nan=True)
    }
    assert reached == set(expected.split())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("legs", "kernels"),
    [
        ([r1], "tubes.miss edge_waves.wavefronts"),
        ([rho2], "edge_rays.trace"),
        ([rho3], "edge_rays.trace"),
        ([r1, rho2, rho3], "conics.common_focus conics.conic_mapping"),
    ],
)
def test_a_changed_leg_reaches_the_kernels_that_follow_it(legs, kernels):
    for kernel in kernels.split():
        name = kernel.split(".")[0]
        changed = sampled(name, doubled("geometry", *legs))
        assert not np.allclose(changed[kernel], shipped(name)[kernel], equal_nan=True), kernel


@pytest.mark.parametrize(
    ("law", "quantity"), [("geometry", r1), ("path", r1), ("feed_malus", d(beta))]
)
def test_laws_that_leave_the_feed_no_wavefront_are_refused(law, quantity):
    with pytest.raises(FormulationError, match="phase_centre"):
        generated("feed_front", doubled(law, quantity))


@pytest.mark.slow
def test_the_tracer_of_the_analysis_rests_on_snells_law_and_the_path_of_any_description():
    snell, describe = laws.snell, laws.describe

    def longer(*parts, **more):
        described = describe(*parts, **more)
        return replace(described, path=described.path.xreplace({rho2: 2 * rho2}))

    for changes, expected in (
        ({"snell": lambda at, before, *rest: snell(at, 2 * before, *rest)}, "tubes.deflect"),
        ({"describe": longer}, "tubes.optical_path"),
    ):
        changed = sampled("tubes", changes)
        is_same = {
            k: np.allclose(v, shipped("tubes")[k], equal_nan=True) for k, v in changed.items()
        }
        assert [kernel for kernel in is_same if not is_same[kernel]] == [expected]


def changed_kernels(name, changes):
    changed = sampled(name, changes)
    return {k for k, v in changed.items() if not np.allclose(v, shipped(name)[k], equal_nan=True)}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("law", "expected"),
    [
        ("snell_sub", "residuals disc_residuals"),
        ("snell_main", "residuals disc_residuals"),
        ("path", "residuals disc_residuals"),
        ("energy", "residuals disc_residuals"),
        ("malus", "residuals exit_ray"),
    ],
)
def test_a_law_is_stated_once_for_the_plane_and_for_space(law, expected):
    fermat = laws.fermat

    def changed(optics, ray=laws.ANY_RAY):
        stated = fermat(optics, ray)
        left, right = getattr(stated, law).args
        return replace(stated, **{law: Eq(left, 2 * right)})

    with patch.object(laws, "fermat", changed):
        lens = laws.LENS.optics
        lens = laws.describe("lens", lens.source, *lens.surfaces, parameters=laws.LENS.parameters)
    reached = changed_kernels("lens", {"fermat": changed, "LENS": lens})
    assert reached == {f"lens.{kernel}" for kernel in expected.split()}


@pytest.mark.slow
def test_a_changed_leg_reaches_the_rays_in_space():
    changes = doubled("geometry", r1, formulation="SPATIAL")
    assert changed_kernels("disc_rays", changes) == {"disc_rays.ray", "disc_rays.points"}

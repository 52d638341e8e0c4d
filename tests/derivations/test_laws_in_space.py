"""Described laws, generated and solved with no axis."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from sympy import Eq, Rational, Symbol, sin, symbols

import dualrefl
from budgets import examples
from dualrefl.studies.stress import stress
from dualrefl.synthesis.system import system_of
from dualrefl_derivations.description import Collimated, Mirror, PointSource, Refractor, RingSource
from dualrefl_derivations.laws import AXIAL, CYLINDRICAL, describe, fermat
from dualrefl_derivations.optics.consistency import check
from dualrefl_derivations.optics.consistency_in_space import second_snell_law
from dualrefl_derivations.optics.discs import obstacle
from dualrefl_derivations.optics.loading import load_formulation
from dualrefl_derivations.symbols import incidence, radius, rho2, theta1, x, x2, y
from formulations import generated
from offset_designs import offset_design

STORED = Path(__file__).parents[1] / "stored"
n, twist, bowl, loss = symbols("n twist bowl loss", real=True)
LOSSY = 1 - sin(incidence) ** 2 / 10
#: Each with a symmetric design's feed_offset, sub_diameter and half angle.
ROUND = {
    "lens": ((PointSource(), Refractor(1.6), Refractor(1)), (-2.6, 1.7, 22)),
    "loss": ((PointSource(), Mirror(keeps=LOSSY), Mirror(keeps=LOSSY)), (0, 0.2, 30)),
    "phase": ((PointSource(), Mirror(phase=radius**2), Mirror(phase=radius**2 / 9)), (0, 0.3, 30)),
    "beam": ((Collimated(), Mirror(), Mirror()), (0, 0.5, 30)),
    "one mirror": ((PointSource(), Mirror(), Refractor(1.6)), (0.5, 1.6, 20)),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", ROUND)
def test_at_zero_offset_it_agrees_with_the_solver_for_an_axis(name):
    parts, (feed_z, sub_diameter, half_angle) = ROUND[name]
    kernels = generated(describe("trial", *parts))
    geometry = {"main_diameter": 2, "feed_half_angle_deg": half_angle}
    feed = {"model": "gaussian", "taper_db": 4}
    symmetric = geometry | {"sub_diameter": sub_diameter, "feed_offset": feed_z}
    plane = dualrefl.synthesize(dualrefl.Design(geometry=symmetric, feed=feed), kernels=kernels)
    wanted = plane.rays(7)
    distance = abs(wanted.sub_z[0] - feed_z)
    offset = {"sub_distance": distance, "main_x": 0, "main_z": wanted.main_z[0] - feed_z}
    if name == "beam":
        # Where a beam starts is of no account, but that distance sets its radius.
        offset["sub_distance"] = sub_diameter / 2 / np.tan(np.radians(half_angle))
        offset["main_z"] += offset["sub_distance"] - distance
        feed_z += distance - offset["sub_distance"]
    design = dualrefl.Design(geometry=geometry, feed=feed, offset=offset | {"feed_tilt_deg": 0})
    antenna = dualrefl.synthesize(design, kernels=kernels)
    rays = antenna.rays_from_feed(wanted.theta1, 1.0)
    for part in "sub", "main":
        points = getattr(rays, part)
        assert_allclose(np.hypot(*points.T[:2]), getattr(wanted, f"{part}_r"), atol=1e-8)
        assert_allclose(points[:, 2] + feed_z, getattr(wanted, f"{part}_z"), atol=1e-8)
    assert antenna.efficiency.optics == pytest.approx(plane.efficiency.optics, rel=1e-7)
    assert antenna.residuals.passed


@cache
def any_surfaces(kind):
    """Kernels whose indices, phases and losses are parameters."""
    source, first, second = {
        "mirrors": (PointSource(index=n), Mirror, Mirror),
        "beam": (Collimated(index=n), Mirror, Mirror),
        "lens": (PointSource(), lambda **keys: Refractor(n, **keys), lambda **k: Refractor(1, **k)),
    }[kind]
    return generated(
        describe(
            "trial",
            source,
            first(phase=twist * x * y, keeps=1 - loss * sin(incidence) ** 2),
            second(phase=bowl * radius**2, keeps=Rational(4, 5) + loss * x / 10),
            parameters={n: 1.6, twist: 0.1, bowl: 0.01, loss: 0.2},
            obliquity=True,
        )
    )


@st.composite
def designs(draw):
    """Ranges in which every design exists, so that a refusal fails the test."""
    kind = draw(st.sampled_from(["mirrors", "beam", "lens"]))

    def between(low, high):
        return low + (high - low) * draw(st.integers(0, 100)) / 100

    if kind == "lens":
        geometry = {"feed_half_angle_deg": between(14, 16)}
        offset = {"sub_distance": 3.4, "main_x": between(0, 0.2), "main_z": between(5.5, 6)}
        offset |= {"feed_tilt_deg": between(0, 3), "main_width": between(1.8, 2.2)}
    else:
        image = draw(st.sampled_from(["cassegrain", "gregorian"]))
        geometry = {"kind": image, "feed_half_angle_deg": between(12, 30)}
        offset = {"sub_distance": between(0.3, 0.6), "main_x": between(0, 1.5)}
        offset |= {"main_z": between(-1.6, -1), "feed_tilt_deg": between(-20, 10)}
        offset |= {"main_width": between(1.2, 3)}
    changes = {"n": (1.5, 1.8), "twist": (-0.01, 0.01), "bowl": (-0.01, 0.01), "loss": (0, 0.3)}
    return kind, dualrefl.Design(
        geometry=geometry | {"main_diameter": 2},
        offset=offset,
        parameters={name: between(*ends) for name, ends in changes.items()},
        feed={"model": "gaussian", "taper_db": between(2, 8)},
        aperture={"path_xy": [[1, 0, between(-0.01, 0.01)], [0, 2, between(-0.005, 0.005)]]},
    )


@pytest.mark.slow
@examples(6)
@given(designs())
def test_snell_path_and_power(drawn):
    kind, design = drawn
    antenna = dualrefl.synthesize(design, kernels=any_surfaces(kind))
    residuals = antenna.residuals
    assert max(residuals.snell_sub, residuals.snell_main, residuals.slope) < 1e-6
    assert residuals.path_length < 1e-8
    assert residuals.power < 1e-5
    assert antenna.rays_from_feed(0, 0).r1 == pytest.approx(design.offset.sub_distance)
    centre = antenna.rays_to_aperture(design.offset.main_x, 0).main
    assert centre[2] == pytest.approx(design.offset.main_z)


@pytest.mark.slow
def test_a_phase_and_a_loss_in_x_and_y_reach_the_system_and_the_file(tmp_path):
    kernels = any_surfaces("mirrors")
    design = offset_design({"offset.main_x": 0, "offset.feed_tilt_deg": 0})
    antenna = dualrefl.synthesize(design, kernels=kernels)
    columns = antenna.surface_columns(11)
    table, heading = np.column_stack(list(columns.values())), ",".join(columns)
    np.savetxt(tmp_path / "surfaces.csv", table, delimiter=",", header=heading, comments="")
    stored = dualrefl.load_profile(tmp_path / "surfaces.csv")
    across, up = np.array([0.1, -0.05]), np.array([0.07, 0.12])
    for system in system_of(design, antenna), system_of(design, stored):
        first, second = system.optics.interfaces
        assert not system.has_axis
        assert_allclose(first.phase_at(across, up), 0.1 * across * up, atol=1e-10)
        assert_allclose(second.keeps_at(across, up, 0 * up), 0.8 + 0.02 * across, atol=1e-10)
    assert system_of(design, stored, kernels).warnings == ()

    with pytest.raises(dualrefl.InputError, match="depends on x or y"):
        dualrefl.synthesize(dualrefl.load_design("galindo-cassegrain"), kernels=kernels)
    with pytest.raises(dualrefl.InputError, match=r"second surface of trial, `keeps` is not"):
        dualrefl.synthesize(offset_design({"parameters.loss": 1}), kernels=kernels)


@pytest.mark.slow
def test_snells_second_law_is_proved_in_space_and_only_if_it_follows():
    first, second = Mirror(phase=twist * x * sin(y)), Refractor(n, phase=radius**3)
    laws = describe("trial", Collimated(), first, second, parameters={n: 1.5, twist: 0.1})
    assert {each.name: each.proved for each in check(laws)}["snell_main_in_space"]
    right = fermat(laws.optics)
    for name, wrong in (
        ("malus", right.malus.subs(n, 1)),
        ("snell_sub", right.snell_sub.subs(twist, 0)),
        ("path", right.path.subs(rho2, 2 * rho2)),
        ("geometry", tuple(law.subs(rho2, 2 * rho2) for law in right.geometry)),
    ):
        assert second_snell_law(replace(right, **{name: wrong}))[0] != 0, name


@pytest.mark.slow
def test_stress_finds_a_wrong_law_in_space():
    design = offset_design({"geometry.feed_half_angle_deg": 15, "feed.exponent": 30})
    assert stress(design, None, 3, 0).confirmed == 3
    kernels = generated(describe("trial", PointSource(), Mirror(), Mirror()))
    right = kernels.exit_ray
    kernels.exit_ray = lambda along_x, along_y, *rims: right(1.1 * along_x, along_y, *rims)
    changes = {"aperture.path_xy": [[1, 0, 0.01]]}
    failure = stress(design.replace(changes), kernels, 1, 0).failure
    assert not failure.residuals.verdicts["slope"]


def test_laws_for_the_plane_alone_say_why():
    mirrors = Mirror(), Mirror()
    taken = {Symbol("sub_x", real=True): 1.0}
    assert obstacle(AXIAL) is None
    for laws, reason in (
        (load_formulation(STORED / "formulation-1.txt"), "was written for the plane alone"),
        (describe("sine", PointSource(), *mirrors, mapping=Eq(x2, sin(theta1))), "`energy`"),
        (replace(AXIAL, optics=None), "no description"),
        (CYLINDRICAL, "cylinders"),
        (describe("ring", RingSource(0.1), *mirrors), "ring source"),
        (describe("named", PointSource(), *mirrors, parameters=taken), "parameter sub_x"),
    ):
        assert reason in obstacle(laws)

"""Sensitivities, budgets and trials, against cassbeam's figures and against full analyses."""

import csv
import json
import math

import numpy as np
import pytest

import dualrefl
from built import built, by_rays, even_dish, millimetre_dish
from dualrefl import InputError, load_design, tolerances
from dualrefl.cli.lengths import parse_length
from manual import follow
from running import run


def by_key(result):
    return {move.key.removeprefix("as_built."): move for move in result.sensitivities}


@pytest.fixture(scope="module")
def millimetre():
    return by_key(tolerances(millimetre_dish(), blockage=False))


@pytest.mark.parametrize(
    ("key", "size", "pointing_deg", "loss_db"),
    [
        ("sub.shift.x", 0.003, -0.0276, 0.236),
        ("sub.shift.z", 0.001, 0, 0.486),
        ("sub.turn_deg.y", 0.1, -0.0112, 0.007),
    ],
)
def test_cassbeams_figures(millimetre, key, size, pointing_deg, loss_db):
    move = millimetre[key]
    assert move.pointing_x_deg * size / move.step == pytest.approx(pointing_deg, 0.01, 1e-6)
    assert move.loss_db * (size / move.step) ** 2 == pytest.approx(loss_db, 0.02, 6e-4)


def test_a_feed_that_looks_past_the_subreflector(millimetre):
    # A Gaussian of 12 dB at the rim, moved by a share of that radius: its integral over the disc.
    rho, phi = np.meshgrid(np.sqrt((np.arange(400) + 0.5) / 400), np.arange(64) * math.tau / 64)
    fields = [(10 ** (-0.6 * abs(rho * np.exp(1j * phi) - by) ** 2)).mean() for by in (0, 0.05)]
    wanted, turn = 20 * math.log10(fields[0] / fields[1]), millimetre["feed.turn_deg.y"]
    assert turn.loss_db * (0.05 * 3.5798 / turn.step) ** 2 == pytest.approx(wanted, rel=0.02)
    shift = millimetre["feed.shift.x"]
    assert shift.loss_db * (0.05 * 0.375 / shift.step) ** 2 == pytest.approx(wanted, rel=0.02)
    assert shift.pointing_x_deg * 0.1 / shift.step == pytest.approx(-0.0596, rel=0.01)


def test_refocusing(millimetre):
    assert millimetre["sub.shift.y"].refocused_loss_db == 0
    # Moving the dish along the axis is then the same as moving the feed the other way.
    main, feed = millimetre["main.shift.z"], millimetre["feed.shift.z"]
    assert main.refocused_loss_db == pytest.approx(feed.refocused_loss_db, abs=2e-10)
    assert main.refocused_loss_db < main.loss_db / 1000


@pytest.mark.slow
@pytest.mark.parametrize("name", ["offset-gregorian", "ring-focus", "lens"])
def test_the_linear_model_against_rays_traced_anew(name):
    # So short a wave makes the path count, and not the rays that miss a rim.
    design = load_design(name)
    design = design.replace({"wavelength": design.geometry.main_diameter / 30_000})
    antenna = dualrefl.synthesize(design)
    result = tolerances(design, antenna, loss_db=0.1, trials=5, method="go")
    limits = [move.limit or 0 for move in result.sensitivities]
    assert all(limits[n] for n in (0, 2, 6, 8, 12, 14))
    moves, drawn = by_key(result), by_rays(design, antenna, blockage=True)
    for part, kind, axis in (("sub", "shift", 0), ("main", "turn_deg", 0)):
        move = moves[f"{part}.{kind}.{'xyz'[axis]}"]
        scale = math.sqrt(0.2 / move.loss_db)
        changed = built(design, **{part: {kind: np.eye(3)[axis] * scale * move.step}})
        moved = by_rays(changed, antenna, blockage=True)
        assert drawn.gain_dbi - moved.peak_gain_dbi == pytest.approx(0.2, abs=0.015)
        wanted = scale * move.pointing_x_deg, scale * move.pointing_y_deg
        assert moved.squint_deg == pytest.approx(wanted, abs=0.02 * math.hypot(*wanted) + 1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("refocus", [False, True])
def test_a_budget_and_its_worst_trial(refocus):
    design, asked = (
        load_design("offset-gregorian", {"wavelength": 0.04}),
        {"trials": 500, "seed": 3},
    )
    result = tolerances(design, loss_db=0.3, refocus=refocus, method="po", **asked)
    name = "refocused_loss_db" if refocus else "loss_db"
    alignment = sum(
        getattr(move, name) * ((move.limit or 0) / move.step) ** 2 for move in result.sensitivities
    )
    surfaces = 10 * math.log10(math.e) * (4 * math.pi * result.surface_rms / 0.04) ** 2
    assert 0.27 < alignment + surfaces <= 0.3
    # An even draw has a third of its limit's square.
    assert result.trials.loss_db.mean() == pytest.approx(alignment / 3 + surfaces, rel=0.04)
    assert result.yield_share == np.mean(result.trials.loss_db <= 0.3) > 0.9

    asked = {"method": "po", "blockage": False}
    worst = dualrefl.analyze(built(design, **result.trials.worst), **asked)
    loss = dualrefl.analyze(design, **asked).peak_gain_dbi - worst.peak_gain_dbi + surfaces
    assert result.trials.analysed_loss_db == pytest.approx(loss, abs=1e-3)
    opposite = result.trials.opposite_loss_db
    mean = loss if opposite is None else (loss + opposite) / 2
    assert mean == pytest.approx(result.trials.loss_db.max(), abs=0.06)
    assert bool(result.warnings) == (opposite is not None)


@pytest.mark.parametrize(
    ("changes", "asked", "cause"),
    [
        ({}, {"loss_db": 0}, "`loss_db` must be"),
        ({}, {"loss_db": 5}, "the moves must be small"),
        ({}, {"trials": 0}, "`trials` is a whole number"),
        ({}, {"trials": 5, "seed": -1}, "`seed` is a whole number"),
        ({}, {"refocus": True}, "give `loss_db` too"),
        ({}, {"loss_db": 0.1, "surface_rms": 0.002}, "alone costs 1.7"),
        ({"formulation": "cylindrical"}, {}, "to be on the axis"),
    ],
)
def test_refusals(changes, asked, cause):
    with pytest.raises(InputError, match=cause):
        tolerances(even_dish(**changes), **asked)


@pytest.mark.parametrize(
    ("text", "length"), [("25um", 0.025), ("25 \u00b5m", 0.025), ("0.1", 0.1), ("1e-3 in", 0.0254)]
)
def test_lengths_take_units(text, length):
    assert parse_length("--surface-rms", text, "mm") == pytest.approx(length)


@pytest.mark.slow
def test_the_command_is_seeded_and_its_files_agree(tmp_path):
    flags = "--loss-db", 0.3, "--trials", 50, "--method", "go", "--surface-rms", "2mm", "--json"
    first = json.loads(run("tolerances", "meerkat", *flags, "--out", tmp_path).stdout)
    asked = {"loss_db": 0.3, "trials": 50, "method": "go", "surface_rms": 0.002}
    again = tolerances(load_design("meerkat"), **asked).summary()
    assert first["worst"] == again["worst"]
    assert first["surface_rms"] == 0.002
    losses = np.loadtxt(tmp_path / "trials.csv", delimiter=",", skiprows=1)[:, 0]
    assert (len(losses), losses.max()) == (50, first["worst"]["loss_db"])
    rows = list(csv.DictReader((tmp_path / "sensitivities.csv").read_text().splitlines()))
    assert float(rows[8]["limit"]) == first["sensitivities"][8]["limit"]


@pytest.mark.slow
def test_the_guide(tmp_path):
    follow("guide/as-built.md", tmp_path)
    assert (tmp_path / "results/offset-gregorian/analyze/aperture_phase.png").exists()

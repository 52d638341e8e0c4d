"""One known horn and one known dish, in random layouts: the right value, or a refusal."""

import random

import numpy as np
import pytest
from scipy.integrate import quad

from dualrefl import Design, InputError, read_feed
from pattern_writers import Horn, saved, theta_fastest, toward

HORN = Horn(position=(0, 0, 1.5))
METRES = {"m": 1, "cm": 0.01, "mm": 0.001, "in": 0.0254}
CARTESIAN = [
    ("Re(E_{})", "Im(E_{})"),
    ("E{}_real", "E{}_imag"),
    ("re E {}", "im E {}"),
    ("ReE_{}", "ImE_{}"),
    ("E{}r", "E{}i"),
    ("{}_re", "{}_im"),
    ("Re[E({})]", "Im[E({})]"),
    ("|E_{}| (V/m)", "arg(E_{}) (deg)"),
    ("E{} mag dB", "E{} phase deg"),
]
PLANES = [("E", "H"), ("xz", "yz"), ("XZ plane", "YZ plane"), ("phi=0", "phi=90"), ("A", "B")]


def power(theta):
    return np.mean(np.abs(HORN.planes(theta)) ** 2, axis=0)


def power_within(theta):
    return quad(lambda at: power(at) * np.sin(at), 0, theta)[0]


def assert_is_the_horn(path):
    summary, cone = read_feed(path, half_angle_deg=30).summary(), np.radians(30)
    total = power_within(np.pi)
    assert summary["directivity_dbi"] == pytest.approx(10 * np.log10(2 / total), abs=0.02)
    assert summary["edge_taper_db"] == pytest.approx(-10 * np.log10(power(cone)), abs=0.02)
    assert summary["spillover_efficiency"] == pytest.approx(power_within(cone) / total, abs=2e-3)


def rings(count, span=360, stagger=0.0):
    theta = np.arange(0, 121, 5.0)
    sizes = [count(angle) if angle else 1 for angle in theta]
    phi = [np.linspace(0, span, size, endpoint=span < 360) for size in sizes]
    return theta.repeat(sizes), np.concatenate(phi) + stagger * theta.repeat(sizes)


def spiral(count):
    return np.degrees(np.arccos(1 - (np.arange(count) + 0.5) * 2 / count)), 137.5078 * np.arange(
        count
    )


def direction_cosines():
    u, v = theta_fastest(*[np.linspace(-1, 1, 41)] * 2)
    u, v = u[u**2 + v**2 <= 1], v[u**2 + v**2 <= 1]
    return toward(u, v, np.sqrt(np.maximum(1 - u**2 - v**2, 0)))


SAMPLINGS = {
    "grid": theta_fastest(np.arange(0, 181, 5.0), np.arange(0, 360, 45.0)),
    "even spacing": rings(lambda angle: round(40 * np.sin(np.radians(angle)))),
    "doubling": rings(lambda angle: 4 * 2 ** min(int(angle // 15), 3)),
    "staggered": rings(lambda angle: 10, stagger=1.37),
    "half": rings(lambda angle: 3 + int(angle // 5), 180),
    "quadrant": rings(lambda angle: 2 + int(angle // 5), 90),
    "spiral": spiral(1200),
    "random": toward(*np.random.default_rng(1).normal(size=(3, 2000))),
    "direction cosines": direction_cosines(),
}


def vector_columns(theta, phi, names):
    columns = {("theta", "deg"): theta, ("phi", "deg"): phi}
    for axis, part in zip("xyz", HORN.vector(*np.radians([theta, phi])), strict=True):
        size = 20 * np.log10(abs(part) + 1e-15) if "dB" in names[0] else abs(part)
        pair = (size, np.angle(part, deg=True)) if "deg" in names[1] else (part.real, part.imag)
        columns |= {(name.format(axis), ""): each for name, each in zip(names, pair, strict=True)}
    return columns


def plane_columns(choose):
    theta, names = np.arange(-120, 121, 4.0), choose(PLANES)
    levels = 20 * np.log10(np.abs(HORN.planes(np.radians(theta))))
    if choose([True, False]):
        form = choose(["{} gain", "gain_{}", "{}"])
        cuts = {(form.format(name), "dB"): each for name, each in zip(names, levels, strict=True)}
        return {("theta", "deg"): theta} | cuts
    return {
        (choose(["plane", "cut", "label"]), ""): np.repeat(names, theta.size),
        ("theta", "rad"): np.radians([*theta, *theta]),
        ("gain", "dB"): levels.ravel(),
    }


def written(columns, chance):
    """Columns, keyed by name and unit, in any order and with the units anywhere or nowhere."""
    keys = chance.sample(list(columns), len(columns))
    delimiter, mark = chance.choice([",.", ";.", ";,", "\t.", " ."])
    in_heading = chance.choice(["{}_{}", "{} ({})", "{} [{}]", "{} in {}"])
    places = chance.choice(["h", "h", "r", "c", "hr", "hc", "?"])
    where = {key: chance.choice(["h", "c", ""]) if places == "?" else places for key in keys}
    notes = [f"{name} in {unit}" for name, unit in keys if unit and "c" in where[name, unit]]
    lines = [chance.choice(["", "Range 2, 3 m from the wall", "# measured in May"])]
    lines += ["# " + "; ".join(notes)] * bool(notes)
    cells = [[in_heading.format(*key) if key[1] and "h" in where[key] else key[0] for key in keys]]
    cells += [[unit for _, unit in keys]] * ("r" in places)
    rows = [
        [x if isinstance(x, str) else f"{x:.9g}".replace(".", mark) for x in row]
        for row in zip(*(columns[key] for key in keys), strict=True)
    ]
    return "\n".join([*lines, *map(delimiter.join, cells + rows), ""])


def plainly(columns):
    rows = (",".join(f"{x:.9g}" for x in row) for row in zip(*columns.values(), strict=True))
    return "\n".join([",".join(map(" ".join, columns)), *rows, ""])


@pytest.mark.parametrize("names", CARTESIAN, ids=lambda names: names[0])
def test_cartesian_components_in_any_spelling(tmp_path, names):
    assert_is_the_horn(saved(tmp_path, plainly(vector_columns(*SAMPLINGS["grid"], names))))


@pytest.mark.slow
@pytest.mark.parametrize("has_phase", [True, False])
@pytest.mark.parametrize("name", SAMPLINGS)
def test_samples_need_no_grid(tmp_path, name, has_phase):
    theta, phi = SAMPLINGS[name]
    columns = vector_columns(theta, phi, CARTESIAN[0])
    if not has_phase:
        size = np.linalg.norm(HORN.vector(*np.radians([theta, phi])), axis=0)
        columns = {("theta", "deg"): theta, ("phi", "deg"): phi, ("field", "linear"): size}
    assert_is_the_horn(saved(tmp_path, plainly(columns)))


def test_too_few_scattered_samples_are_refused(tmp_path):
    with pytest.raises(InputError, match="neither cuts nor rings"):
        read_feed(saved(tmp_path, plainly(vector_columns(*spiral(60), CARTESIAN[0]))))


def test_a_back_lobe_as_strong_as_the_beam_is_spillover(tmp_path):
    theta = np.arange(0, 181, 2.0)
    level = np.cos(np.radians(theta)) ** 4 * (1 + 1e-3 * (theta > 90))
    path = saved(tmp_path, plainly({("theta", "deg"): theta, ("field", "linear"): level}))
    reading = read_feed(path, half_angle_deg=30)
    # Each lobe of cos^8 holds half of the power.
    assert reading.summary()["directivity_dbi"] == pytest.approx(10 * np.log10(9), abs=0.01)
    assert "as strong behind" in reading.warnings[0]


def count_read(check, layouts):
    read = 0
    for seed in range(layouts):
        try:
            check(random.Random(seed))
        except InputError:
            continue
        read += 1
    return read


@pytest.mark.slow
def test_a_horn_in_random_layouts(tmp_path):
    def check(chance):
        columns = plane_columns(chance.choice)
        if chance.random() < 0.4:
            sampling = SAMPLINGS[chance.choice(["grid", "even spacing", "staggered"])]
            columns = vector_columns(*sampling, chance.choice(CARTESIAN))
        assert_is_the_horn(saved(tmp_path, written(columns, chance)))

    assert count_read(check, 100) > 60


@pytest.mark.slow
def test_a_dish_in_random_layouts(tmp_path):
    radius, around = np.sqrt(np.linspace(0.01, 2.25, 60)), 2.4 * np.arange(60)
    z = radius**2 / 4.4

    def check(chance):
        lengths = {chance.choice(["r", "Radius"]): radius, chance.choice(["z", "height"]): z}
        if chance.random() < 0.3:
            lengths = {"x": radius * np.cos(around) + 0.1, "y": radius * np.sin(around), "z": z - 2}
        units = chance.choices(list(METRES), k=3)
        units = units if chance.random() < 0.5 else units[:1] * 3
        columns = {
            (name, unit): values / METRES[unit]
            for (name, values), unit in zip(lengths.items(), units, strict=False)
        }
        path = saved(tmp_path, written(columns, chance))
        geometry = {"main_diameter": 3, "sub_diameter": 0.4, "feed_offset": 0, "main_file": path}
        dish = Design(geometry=geometry, feed={"model": "cos", "exponent": 30}).dish
        assert dish.height(radius) == pytest.approx(z - z[-1], abs=1e-6), path.read_text()[:200]

    assert count_read(check, 100) > 60

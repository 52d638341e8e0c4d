"""Each entry of the gallery, as printed, against something independent."""

import json
import re
import shlex
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

import dualrefl
from manual import DOCS
from running import run

ENTRIES = dict(
    re.findall(r"(?ms)^## (.*?)$(.*?)(?=^## |\Z)", (DOCS / "guide/gallery.md").read_text())
)
pytestmark = pytest.mark.slow


@pytest.fixture
def follow(tmp_path, monkeypatch):
    def follow(title):
        monkeypatch.chdir(tmp_path)
        source, command = re.findall(r"(?s)```\w+\n(.*?)```", ENTRIES[title])
        Path("mine.py").write_text(source)
        run("generate", "--formulation", "mine.py", "--out", "my-kernels")
        run("verify", "--formulation", "mine.py")
        run(*shlex.split(command)[1:], "--out", "found")
        summary = json.loads(Path("found/summary.json").read_text())
        assert summary["traced"]
        assert summary["residuals"]["passed"]
        table = np.genfromtxt("found/profile.csv", delimiter=",", names=True)
        return SimpleNamespace(summary=summary, **{name: table[name] for name in table.dtype.names})

    return follow


def test_every_entry_has_a_test():
    assert len(ENTRIES) == 5


def test_the_lens(follow):
    found, n, cone = follow("A lens"), 2.1, np.radians(30)
    rim = 90 / np.sin(cone) * np.exp(1j * (np.pi / 2 - cone)) - 220j
    path = 90 / np.sin(cone) + n * abs(100 - rim)

    def outer_point(theta, r):
        """Where the path, continued to z = 0, is that of the rim ray."""
        inner = r * (np.sin(theta) + 1j * np.cos(theta)) - 220j
        x = 100 * np.sqrt((1 - np.cos(theta) ** 9) / (1 - np.cos(cone) ** 9))
        left, dx = path - r + inner.imag, x - inner.real
        return inner, x + 1j * (
            inner.imag + np.roots([n**2 - 1, -2 * left, (n * dx) ** 2 - left**2]).max()
        )

    def rate(theta, r):
        inner, outer = outer_point(theta, r[0])
        arriving = np.sin(theta) + 1j * np.cos(theta)
        normal = (n * (outer - inner) / abs(outer - inner) - arriving) / arriving
        return [r[0] * normal.imag / normal.real]

    r = solve_ivp(rate, (cone, 0), [90 / np.sin(cone)], "DOP853", rtol=1e-13, atol=1e-13).y[0, -1]
    expected = [point.imag for point in outer_point(0.0, r)]
    assert [found.sub_z[0], found.main_z[0]] == pytest.approx(expected, abs=1e-8)

    # A hyperboloid sends the ray at theta to x = r sin(theta); this feed makes that uniform.
    def power(theta):
        return (n - np.cos(theta)) / (n * np.cos(theta) - 1) ** 3

    design = dualrefl.load_design("lens", {"geometry.sub_diameter": 200, "parameters.n": n})
    lens = dualrefl.synthesize(design.replace({"feed.power": power}))
    rays = lens.rays(21)
    np.testing.assert_allclose(rays.main_z, 0, atol=1e-9)
    assert np.ptp(rays.r1 * (n * np.cos(rays.theta1) - 1)) < 1e-9


def test_the_beam_shaper(follow):
    found, n, fall = follow("A beam shaper: Gaussian to flat top"), 1.5, 1.7 * np.log(10)
    gap = 8 - 1 / np.tan(np.radians(30))

    def landing(r):
        return np.sqrt(np.expm1(-fall * r**2) / np.expm1(-fall))

    def slope(r):
        # The rim ray is not moved, so (n - 1) times the gap is the path that every ray saves.
        shift = landing(r) - r
        return shift / np.hypot((n - 1) * gap, np.sqrt(n**2 - 1) * shift)

    np.testing.assert_allclose(found.main_r, landing(found.sub_r), atol=1e-11)
    sag = [quad(slope, 1, r, epsabs=1e-13)[0] for r in found.sub_r[::20]]
    np.testing.assert_allclose(found.sub_z[::20], np.array(sag) - gap, atol=1e-10)
    np.testing.assert_allclose(found.main_slope, slope(found.sub_r), atol=1e-9)
    # Both faces reflect 4 % at normal incidence, and the tail of the Gaussian is cut off.
    assert found.summary["transmission_efficiency"] == pytest.approx(0.96**2, abs=1e-3)
    assert found.summary["spillover_efficiency"] == pytest.approx(1 - 10**-1.7, abs=1e-9)


def test_the_aplanat(follow):
    found, f = follow("An aplanat"), 2.0
    theta, r1 = np.radians(found.theta1_deg), np.hypot(found.sub_r, found.sub_z)
    d, k = found.sub_z[0] - found.main_z[0], r1[0]
    sine2, cosine2 = np.sin(theta / 2) ** 2, np.cos(theta / 2) ** 2
    power = np.abs(1 - f / d * sine2) ** (f / (f - d)) * cosine2 ** (-d / (f - d))
    np.testing.assert_allclose(r1, 1 / (sine2 / d + power / k), rtol=0, atol=1e-11)
    # The aperture's field is sqrt(I1 / cos(theta)) / f, so its integral is elementary.
    field, radiated = f * (1 - np.cos(np.radians(30)) ** 9.5) / 9.5, 1 / 17
    assert found.summary["optics_efficiency"] == pytest.approx(2 * field**2 / radiated, abs=1e-9)


@pytest.mark.parametrize(
    ("title", "vertices"),
    [
        ("A lossy mirror", (0.134215926463, -0.424041643033)),
        ("A ring source", (0.120504822348, -0.426149569172)),
    ],
)
def test_against_a_separate_program(follow, title, vertices):
    found = follow(title)
    assert (found.sub_z[0], found.main_z[0]) == pytest.approx(vertices, abs=1e-10)

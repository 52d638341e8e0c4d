import math
import re
import shutil
import subprocess

import numpy as np
import pytest

import dualrefl
from dualrefl import export
from exported import FOCAL_LENGTH, antenna, hyperboloid, paraboloid

needs_cassbeam = pytest.mark.skipif(not shutil.which("cassbeam"), reason="it is not installed")
# cos(theta)^16, within 30 degrees.
SPILLOVER = 1 - math.cos(math.radians(30)) ** 17


def keys_in(path):
    return dict(re.findall(r"(?m)^(\w+) = (\S+)", path.read_text()))


def run(shaped, folder):
    export(shaped, folder, formats="cassbeam")
    subprocess.run(["cassbeam", "cassbeam.in"], cwd=folder, check=True, capture_output=True)
    found = keys_in(folder / "cassbeam.params")
    return {key: float(found[key]) for key in ("spilleff", "ampeff", "phaseeff", "blockeff")}


def test_lengths_are_metres_from_the_vertex(tmp_path):
    export(antenna("standard-set-1", length_unit="cm"), tmp_path, formats="cassbeam", unit="in")
    r, z, slope = np.loadtxt(tmp_path / "cassbeam.geom").T
    assert r == pytest.approx(np.linspace(0, 0.1, len(r)))
    assert z == pytest.approx(r**2 / (0.04 * FOCAL_LENGTH))
    assert slope == pytest.approx(r / (0.02 * FOCAL_LENGTH))
    keys = keys_in(tmp_path / "cassbeam.in")
    assert float(keys["sub_h"]) == pytest.approx((hyperboloid(0) - paraboloid(0)) / 100)
    assert float(keys["feed_z"]) == pytest.approx(-paraboloid(0) / 100)
    assert float(keys["freq"]) == pytest.approx(29.9792458)


@needs_cassbeam
@pytest.mark.parametrize(
    ("example", "changes"),
    [
        ("galindo-cassegrain", {}),
        pytest.param("galindo-gregorian", {}, marks=pytest.mark.slow),
        ("galindo-cassegrain", {"geometry__inner_diameter": 0.3}),
        pytest.param(
            "galindo-gregorian", {"geometry__inner_diameter": 0.3}, marks=pytest.mark.slow
        ),
    ],
)
def test_cassbeam_finds_the_aperture_uniform(tmp_path, example, changes):
    found = run(antenna(example, geometry__feed_offset=0.1, **changes), tmp_path)
    ideal = {"spilleff": SPILLOVER, "ampeff": 1, "phaseeff": 1, "blockeff": 1}
    assert found == pytest.approx(ideal, abs=3e-3)


@needs_cassbeam
@pytest.mark.slow
def test_cassbeam_finds_the_classical_pairs_taper(tmp_path):
    found = run(antenna("standard-set-1"), tmp_path)
    assert found["spilleff"] * found["ampeff"] == pytest.approx(0.8147, abs=2e-3)


@pytest.mark.parametrize(
    ("changes", "feature"),
    [
        ({"geometry__ray_order": "inverted", "geometry__inner_diameter": 0.2}, "inverted"),
        ({"geometry__feed_inner_angle_deg": 5}, "pointed"),
        ({"aperture__path_polynomial": (0, 0, 0.02)}, "aperture phase"),
    ],
)
def test_what_it_would_model_wrongly_is_refused(tmp_path, changes, feature):
    with pytest.raises(dualrefl.InputError, match=f"cannot write cassbeam.*{feature}"):
        export(antenna("galindo-cassegrain", **changes), tmp_path, formats="cassbeam")

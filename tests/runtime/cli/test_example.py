import json
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

import dualrefl
import ku_horn
from dualrefl.cli.app import build_app
from dualrefl.design.loading import example_files
from dualrefl.readers.patterns import read_pattern_file

HORN = example_files()["ku-band"].with_name("ku-horn.cut")


def run(*words):
    return CliRunner().invoke(build_app(["example"]), ["example", *words])


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_list_describes_every_example():
    about = json.loads(run("--json").stdout)["examples"]
    assert list(about) == list(example_files())
    assert about["ku-band"].startswith("A 3.7 m") and about["ku-band"] in run().stdout


@pytest.mark.parametrize("name", example_files())
def test_a_printed_example_is_the_same_design_wherever_it_is_saved(name):
    Path("my.toml").write_text(run(name).stdout, encoding="utf-8")
    saved = dualrefl.load_design("my.toml", {"name": name})
    assert saved == dualrefl.load_design(name)
    assert saved.feed_pattern.power(np.zeros(1)) > 0
    assert [path.name for path in Path().iterdir()] == ["my.toml"]


def test_a_copy_uses_its_own_feed_file():
    files = json.loads(run("ku-band", "--out", "mine", "--json").stdout)["files"]
    assert [Path(file).name for file in files] == ["ku-band.toml", "ku-horn.cut"]
    feed = dualrefl.load_design(files[0]).feed.file
    assert feed.samefile(files[1]) and feed.read_bytes() == HORN.read_bytes()


def test_a_copy_never_replaces_the_users_changes():
    assert run("ku-band", "--out", ".").exit_code == run("ku-band", "--out", ".").exit_code == 0
    Path("ku-band.toml").write_text("mine")
    result = run("ku-band", "--out", ".")
    assert result.exit_code == 2 and "ku-band.toml exists" in result.stderr
    assert Path("ku-band.toml").read_text() == "mine"


@pytest.mark.parametrize(
    ("words", "message"), [(["kuband"], "Did you mean ku-band?"), (["--out", "."], "name the")]
)
def test_refusals(words, message):
    result = run(*words)
    assert result.exit_code == 2 and message in result.stderr


def test_the_packaged_horn_is_what_its_script_makes():
    Path("made.cut").write_text(ku_horn.cut_file())
    (made,), (packaged,) = (read_pattern_file(path).blocks for path in (Path("made.cut"), HORN))
    assert packaged.e_theta == pytest.approx(made.e_theta, abs=1e-7)
    assert packaged.e_phi == pytest.approx(made.e_phi, abs=1e-7)


def test_the_horn_is_like_a_corrugated_one():
    # An HE11 mouth with a flat phase is 69% efficient, and the flare costs a few percent.
    efficiency = abs(ku_horn.planes(np.zeros(1))[0, 0] / (ku_horn.WAVENUMBER * 33)) ** 2
    assert 0.64 < efficiency < 0.69
    # The phase centre is inside the horn, so under exp(+jwt) the phase rises off the axis.
    on_axis, aside = ku_horn.planes(np.array([0, 0.2]))[0]
    assert np.angle(aside / on_axis) > 0

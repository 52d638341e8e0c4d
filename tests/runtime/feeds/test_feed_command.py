import json
import re
from pathlib import Path

import pytest
from typer.testing import CliRunner

from dualrefl.cli.app import build_app
from dualrefl.model.feeds.from_file import read_feed
from dualrefl.presentation.summaries.feeds import summary_rows
from pattern_writers import Horn, cut, ffe, saved


def run(folder, file, *options):
    arguments = ["feed", str(file), "--out", str(folder / "out"), *options]
    return CliRunner().invoke(build_app(["feed"]), arguments)


def test_the_table_tells_where_the_phase_centre_is(tmp_path):
    file = saved(tmp_path, ffe([Horn((1, -1j), position=(0, 0, -2))]), r"horn $\x$ [b].ffe")
    result = run(tmp_path, file)
    assert result.exit_code == 0
    for words in (file.name, "FEKO", "right-hand circular", "z -49.97 mm", "100.00%", "assumed"):
        assert words in result.stdout
    assert (tmp_path / "out" / "feed.png").read_bytes().startswith(b"\x89PNG")


def test_json_of_a_table_without_phase(tmp_path):
    file = saved(tmp_path, "".join(f"{theta} {-(theta**2) / 75}\n" for theta in range(0, 91, 5)))
    result = run(tmp_path, file, "--json", "--columns", "theta_deg, gain_db", "--half-angle-deg=30")
    summary = json.loads(result.stdout)
    assert summary == json.loads((tmp_path / "out" / "summary.json").read_text())
    assert summary["edge_taper_db"] == pytest.approx(12)
    assert summary["phase_centre_wavelengths"] is summary["mode1_power_fraction"] is None


@pytest.mark.slow
def test_a_reading_shows_itself_in_a_notebook(tmp_path):
    page = read_feed(saved(tmp_path, cut([Horn()])))._repr_html_()
    assert "GRASP .cut" in page
    assert "data:image/png" in page


def test_the_manual_s_example(tmp_path):
    page = (Path(__file__).parents[3] / "docs" / "reference/feed-files.md").read_text(
        encoding="utf-8"
    )
    table, shown = (re.search(rf"```{kind}\n(.*?)```", page, re.S)[1] for kind in ("csv", "text"))
    reading = read_feed(saved(tmp_path, table), half_angle_deg=30, frequency_ghz=12)
    rows = [tuple(re.split(r"\s{2,}", line.strip())) for line in shown.splitlines()[1:]]
    assert rows == summary_rows(reading.summary())
    assert all(f"`{key}`" in page for key in reading.summary())


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ([], "--block"),
        (["--block=-1"], "no block -1"),
        (["--block=0", "--half-angle-deg=nan"], "between 0 and 90"),
        (["--block=0", "--frequency-ghz=0"], "frequency must be"),
        (["--block=0", "--fit-terms=1"], "from 2 to 24"),
        (["--columns=theta_deg,gain_db"], "not a table"),
    ],
)
def test_a_refusal_writes_nothing(tmp_path, options, complaint):
    result = run(tmp_path, saved(tmp_path, cut([Horn(), Horn()])), *options)
    assert result.exit_code == 2
    assert complaint in result.output
    assert not (tmp_path / "out").exists()

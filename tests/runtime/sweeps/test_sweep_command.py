"""``dualrefl sweep``."""

import csv
import json
import socket
import sys

import pytest

import dualrefl
from dualrefl.presentation.plots.sweep import sweep_figure
from dualrefl.studies.sweep import cluster
from manual import follow
from running import run

SUB = "geometry.sub_diameter"


def rows_in(folder):
    with (folder / "sweep.csv").open() as file:
        return list(csv.DictReader(file))


def test_a_grid_with_impossible_designs(tmp_path):
    vary = "--vary", f"{SUB}=0.2:2.2:3", "--vary", "feed.exponent=8,16"
    summary = json.loads(
        run("sweep", "galindo-cassegrain", *vary, "--out", tmp_path, "--json").stdout
    )
    assert summary["statuses"] == {"ok": 4, "size": 2}
    rows = rows_in(tmp_path)
    assert [(row[SUB], row["feed.exponent"]) for row in rows[:3]] == [
        ("0.2", "8.0"),
        ("0.2", "16.0"),
        ("1.2", "8.0"),
    ]
    assert float(rows[1]["main_depth"]) == pytest.approx(0.42375775314904, abs=1e-13)
    assert (rows[5]["status"], rows[5]["main_depth"]) == ("size", "")
    written = {file.name for file in tmp_path.iterdir()}
    assert written == {"sweep.csv", "sweep.png", "summary.json", "report.html"}


def test_a_wave_sweep_on_local_processes(tmp_path):
    words = "standard-set-1", f"--vary={SUB}=2,3", "--method=go", "--no-blockage", "--workers=1"
    assert "go, no blockage" in run("sweep", *words, "--out", tmp_path).stdout
    found = [float(row["aperture_efficiency"]) for row in rows_in(tmp_path)]
    assert found == pytest.approx([0.8147, 0.8147], abs=1e-4)


def test_curves_are_in_order_and_leave_out_impossible_designs():
    result = dualrefl.sweep(dualrefl.load_design("standard-set-1"), {SUB: [3, 30, 2]})
    x, y = sweep_figure(result).axes[0].lines[0].get_data()
    assert x.tolist() == [2, 3, 30]
    assert y.tolist() == [result["sub_depth"][2], result["sub_depth"][0], None]


def test_more_keys_are_shown_through_the_best_design():
    vary = {"wavelength": [1], SUB: [2, 3], "geometry.feed_offset": [0, 1, 2]}
    result = dualrefl.sweep(
        dualrefl.load_design("standard-set-1"), vary | {"feed.exponent": [1, 16]}
    )
    figure = sweep_figure(result)
    assert figure.get_suptitle().endswith("at wavelength = 1, feed.exponent = 16")
    assert (figure.axes[0].images[0].get_array() == result["sub_depth"][0, :, :, 1].T).all()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "say what to vary"),
        (["--vary", SUB], "START:STOP:COUNT"),
        (["--vary", f"{SUB}=1:2"], "START:STOP:COUNT"),
        (["--vary", f"{SUB}=0.1:0.3:0.05"], "not the step"),
        (["--vary", f"{SUB}=0.1:0.3:1"], "raise COUNT"),
        (["--vary", f"{SUB}=0.1:inf:3"], "finite"),
        (["--vary", f"{SUB}=1,2", "--vary", f"{SUB}=3"], "varied twice"),
        (["--vary", f"{SUB}=1:2:1e15"], "at most 10,000,000"),
        (["--vary", f"{SUB}=1:2:9999", "--vary", "feed.exponent=1:2:9999"], "9,999 x 9,999"),
        (["--vary", f"{SUB}=0.2", "--method", "po"], "needs a frequency"),
        (["--vary", f"{SUB}=0.2", "--workers", "2"], "give --method too"),
    ],
)
def test_refusals_write_nothing(tmp_path, words, message):
    result = run("sweep", "galindo-cassegrain", *words, "--out", tmp_path / "out", status=2)
    assert message in result.stderr
    assert not (tmp_path / "out").exists()


def on_cluster(address, folder, status=0):
    words = "standard-set-1", f"--vary={SUB}=2,3,25", "--method=po", "--no-blockage", "--json"
    return run(
        "sweep", *words, "--far-field", "--scheduler", address, "--out", folder, status=status
    )


def test_the_scheduler_needs_dask(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "dualrefl[dask]" in on_cluster("unused", tmp_path, status=2).stderr


@pytest.fixture
def loopback_only(monkeypatch):
    """Fail, before anything is sent, if this process turns to any other address."""
    for name in ("connect", "connect_ex", "bind"):

        def guarded(self, address, original=getattr(socket.socket, name)):  # noqa: B008
            assert self.family == socket.AF_UNIX or address[0] == "127.0.0.1", address
            return original(self, address)

        monkeypatch.setattr(socket.socket, name, guarded)


@pytest.mark.slow
def test_a_scheduler_that_does_not_answer(tmp_path, monkeypatch, loopback_only):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "PATIENCE_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        result = on_cluster(f"tcp://127.0.0.1:{silent.getsockname()[1]}", tmp_path, status=2)
    assert "no Dask scheduler answers" in result.stderr


@pytest.mark.slow
def test_a_dask_cluster(tmp_path, loopback_only):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        # Over real sockets, but in this process, where the fixture sees every one of them.
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        # Dask serves its health checks even without a dashboard, so that too is pinned.
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=tmp_path / "dask",
    ) as local:
        summary = json.loads(on_cluster(local.scheduler_address, tmp_path).stdout)
        assert summary["statuses"] == {"ok": 2, "size": 1}
        assert float(rows_in(tmp_path)[0]["aperture_efficiency"]) == pytest.approx(0.679, abs=0.002)
        assert local.scheduler.task_prefixes["analyze_row"].state_counts["memory"] == 2

        again = json.loads(on_cluster(local.scheduler_address, tmp_path).stdout)
        assert again["analysis"]["reused_rows"] == 2
        assert local.scheduler.task_prefixes["analyze_row"].state_counts["memory"] == 2

        design, values = dualrefl.load_design("standard-set-1"), [2 + n / 50 for n in range(12)]

        def with_trouble(trouble):
            def progress(task, fraction):
                if task.startswith("analysis") and fraction > 0 and trouble:
                    trouble.pop()()

            with cluster.dask_executor(local.scheduler_address) as executor:
                return dualrefl.sweep(
                    design, {SUB: values}, method="go", executor=executor, progress=progress
                )

        assert set(with_trouble([lambda: local.sync(local.workers[0].close)])["status"]) == {"ok"}
        with pytest.raises(dualrefl.DualreflError, match="executor"):
            with_trouble([local.close])


@pytest.mark.slow
def test_the_manual(tmp_path):
    follow("guide/sweeps.md", tmp_path)
    assert len(rows_in(tmp_path)) == 17 * 3

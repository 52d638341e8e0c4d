"""Wave sweeps: their rows, their executors, and how they resume."""

import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor

import numpy as np
import psutil
import pytest

import dualrefl
from dualrefl.analysis.pipeline import analyze_system
from dualrefl.studies.sweep import analyses
from dualrefl.studies.sweep.workers import run_locally

SUB = "geometry.sub_diameter"
DESIGN = dualrefl.load_design("standard-set-1")


class Counting(Executor):
    """Runs each task on the spot, and notes its subreflector. The task after ``limit`` fails."""

    def __init__(self, limit=None, failure=KeyboardInterrupt):
        self.seen, self.limit, self.failure = [], limit, failure

    def submit(self, function, design, options):
        if len(self.seen) == self.limit:
            raise self.failure
        self.seen.append(design.geometry.sub_diameter)
        future = Future()
        future.set_result(function(design, options))
        return future


def rays(values, design=DESIGN, **options):
    return dualrefl.sweep(design, {SUB: values}, method="go", **options)


def test_each_row_is_that_designs_analysis():
    reports = []
    with ThreadPoolExecutor(2) as threads:
        result = dualrefl.sweep(
            DESIGN,
            {SUB: [2, 3, 25]},
            method="po",
            blockage=False,
            near_field=False,
            executor=threads,
            progress=lambda *report: reports.append(report),
        )
        assert threads.submit(int).result() == 0, "the executor is left open"
    assert result["status"].tolist() == ["ok", "ok", "size"]
    assert result["method"].tolist() == ["po", "po", ""]
    # A separate physical-optics code gives 0.679 for Standard Set 1.
    assert result["aperture_efficiency"][0] == pytest.approx(0.679, abs=0.002)
    alone = dualrefl.analyze(result.design_at(1), method="po", blockage=False, near_field=False)
    assert result["gain_dbi"][1] == pytest.approx(alone.gain_dbi, abs=1e-12)
    assert reports[-1] == ("analysis, 2 of 2 rows", 1.0)
    assert any("2 designs have this warning" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(KeyboardInterrupt, KeyboardInterrupt), (BrokenExecutor, dualrefl.DualreflError)],
)
def test_resuming_neither_loses_nor_repeats_a_row(tmp_path, failure, raised):
    with pytest.raises(raised):
        rays([1, 2, 3, 4], executor=Counting(2, failure), checkpoint=tmp_path)
    result = rays([1, 2, 3, 4], executor=(second := Counting()), checkpoint=tmp_path)
    assert second.seen == [3, 4]
    assert result.summary()["analysis"]["reused_rows"] == 2
    fresh = rays([1, 2, 3, 4], executor=Counting())
    assert result["gain_dbi"].tolist() == fresh["gain_dbi"].tolist()
    assert result.warnings == fresh.warnings


def test_a_torn_line_is_redone_and_a_wider_grid_reuses_the_rest(tmp_path):
    rays([1, 2], executor=Counting(), checkpoint=tmp_path)
    (journal,) = tmp_path.iterdir()
    first, second = journal.read_bytes().splitlines(keepends=True)
    journal.write_bytes(b"\xff\x00\n[]\n" + first + second[:-20])
    lost = json.loads(second)["values"][SUB]
    for expected in ([3, lost], []):
        rays([3, 2, 1], executor=(counting := Counting()), checkpoint=tmp_path)
        assert counting.seen == expected


def test_rows_of_another_study_are_never_reused(tmp_path):
    file = tmp_path / "feed.csv"

    def with_file(taper):
        rows = (f"{angle},{-taper * (angle / 30) ** 2}" for angle in range(0, 91, 5))
        file.write_text("\n".join(["theta_deg,gain_db", *rows]))
        return DESIGN.replace({"feed.file": file})

    def with_function(exponent):
        return DESIGN.replace({"feed.power": lambda theta: np.cos(theta) ** exponent})

    def is_analysed(design, **options):
        rays([2], design, executor=(counting := Counting()), checkpoint=tmp_path, **options)
        return bool(counting.seen)

    assert is_analysed(DESIGN)
    assert not is_analysed(DESIGN.replace({"name": "renamed"}))
    assert is_analysed(DESIGN, blockage=False)
    assert is_analysed(DESIGN.replace({"wavelength": 0.5}))
    for variant in (with_file, with_function):
        assert [is_analysed(variant(number)) for number in (10, 12, 10)] == [True, True, False]


def test_a_failed_analysis_keeps_its_optics_and_is_tried_again(tmp_path, monkeypatch):
    def flaky(system, *asked):
        if system.sub.diameter == pytest.approx(1):
            raise MemoryError("none left")
        if system.sub.diameter == pytest.approx(2):
            raise dualrefl.InputError("too large")
        return analyze_system(system, *asked)

    with monkeypatch.context() as patch:
        patch.setattr(analyses, "analyze_system", flaky)
        result = rays([1, 2, 3], executor=Counting(), checkpoint=tmp_path)
    assert result["status"].tolist() == ["analysis_failed", "analysis_refused", "ok"]
    assert (result["sub_depth"].count(), result["gain_dbi"].count()) == (3, 1)
    assert "MemoryError: none left" in result.warnings[0]
    rays([1, 2, 3], executor=(counting := Counting()), checkpoint=tmp_path)
    assert counting.seen == [1, 2]


class KilledWorker(Exception):
    """Dask's name for a task that has outlived several workers."""


class Failing(Counting):
    """The futures of subreflectors over 2 across end in ``failure``, or are cancelled."""

    def submit(self, function, design, options):
        if design.geometry.sub_diameter <= 2:
            return super().submit(function, design, options)
        future = Future()
        future.cancel() if self.failure is None else future.set_exception(self.failure)
        return future


def test_an_executors_own_failures(tmp_path):
    result = rays([2, 3], executor=Failing(failure=KilledWorker()))
    assert result["status"].tolist() == ["ok", "worker_died"]
    for failure, words in ((ImportError("old"), "ImportError: old"), (None, "cancelled")):
        with pytest.raises(dualrefl.DualreflError, match=f"{words}.*Finished rows are kept"):
            rays([3, 2], executor=Failing(failure=failure), checkpoint=tmp_path)
    assert rays([2], checkpoint=tmp_path).summary()["analysis"]["reused_rows"] == 1


def test_a_design_with_a_lambda_runs_without_an_executor():
    design = DESIGN.replace({"feed.power": lambda theta: np.cos(theta) ** 16})
    result = rays([2, 3], design, blockage=False)
    np.testing.assert_allclose(result["aperture_efficiency"].filled(0), 0.8147, atol=1e-4)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"method": "fem"}, "go, po, hybrid, mom or auto"),
        ({"method": "go", "tolerance": 0}, "tolerance"),
        ({"method": "go", "workers": 0}, "workers must be"),
        ({"method": "go", "executor": object()}, "concurrent.futures.Executor"),
        ({"method": "go", "executor": Counting(), "workers": 2}, "not both"),
        ({"blockage": False}, "give a method too"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(dualrefl.InputError, match=words):
        dualrefl.sweep(DESIGN, {SUB: [2]}, **options)


def test_too_many_analyses_are_refused():
    with pytest.raises(dualrefl.InputError, match="at most 100,000"):
        rays(np.linspace(1, 2, 100_001))


class Poisoned:
    """Row 2 ends the worker that takes it."""

    def __init__(self):
        self.results, self.dead = {}, []

    def submit(self, executor, row):
        return executor.submit(os._exit, 1) if row == 2 else executor.submit(pow, row, 2)

    def record(self, row, result):
        self.results[row] = result

    def give_up(self, row):
        self.dead.append(row)

    def tick(self):
        pass


@pytest.mark.slow
def test_a_row_that_kills_every_worker_stops_no_other():
    run_locally(job := Poisoned(), list(range(7)), 2)
    assert job.dead == [2]
    assert job.results == {row: row**2 for row in (0, 1, 3, 4, 5, 6)}


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="it sends POSIX signals")
def test_the_command_survives_a_killed_worker_an_interrupt_and_a_kill(tmp_path):
    count = 40
    words = ["sweep", "standard-set-1", f"--vary={SUB}=1.5:3:{count}", "--method=hybrid"]
    words = [sys.executable, "-m", "dualrefl", *words, "--workers=2", f"--out={tmp_path}", "--json"]

    def lines():
        return [line for file in tmp_path.glob("*.jsonl") for line in file.read_text().splitlines()]

    def start():
        return subprocess.Popen(
            words,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
            # A run started in the background would pass on its deafness to Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    def workers_after_more_rows(process):
        wanted, deadline = len(lines()) + 3, time.monotonic() + 120
        while len(lines()) < wanted:
            assert process.poll() is None and time.monotonic() < deadline
            time.sleep(0.01)
        children = psutil.Process(process.pid).children()
        return [child for child in children if "spawn_main" in " ".join(child.cmdline())]

    with start() as process:
        workers_after_more_rows(process)[0].kill()
        workers_after_more_rows(process)
        os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate(timeout=60)[1]
    assert process.returncode == 130
    assert "run the same command again" in errors and "Traceback" not in errors
    assert not (tmp_path / "sweep.csv").exists()

    with start() as process:
        assert len(workers_after_more_rows(process)) == 2
        process.kill()
        # The workers hold these pipes too, so this returns only once they have gone.
        process.communicate(timeout=60)

    kept = lines()
    with start() as process:
        summary = json.loads(process.communicate(timeout=300)[0])
    assert summary["statuses"] == {"ok": count}
    assert summary["analysis"]["reused_rows"] == len(kept) < count
    assert lines()[: len(kept)] == kept
    assert len({json.loads(line)["values"][SUB] for line in lines()}) == len(lines()) == count

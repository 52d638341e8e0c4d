"""A Dask scheduler that dies, and the limit that Windows sets on a pool."""

import subprocess
import sys
from concurrent.futures import Future
from contextlib import nullcontext
from types import SimpleNamespace

import pytest

from dualrefl.studies.sweep import workers

# Each process stops, before anything is sent, if it turns to any other address.
LOOPBACK_ONLY = """
import os, sys
def guard(event, arguments):
    if event in ("socket.connect", "socket.bind") and arguments[1][0] != "127.0.0.1":
        os._exit(99)
sys.addaudithook(guard)
"""
SCHEDULER = """
import asyncio, distributed
async def serve():
    here = {"host": "127.0.0.1", "port": 0, "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    async with distributed.Scheduler(**here) as scheduler:
        print(scheduler.address, flush=True)
        while not scheduler.tasks:
            await asyncio.sleep(0.01)
        if sys.argv[1] == "killed":
            os._exit(0)
asyncio.run(serve())
"""
COMMAND = """
from dualrefl.cli.app import main
sys.argv[1:] = ["sweep", "standard-set-1", "--vary=feed.exponent=8:16:40", "--method=go",
                "--scheduler", sys.argv[1]]
main()
"""
PROGRAM = """
import distributed, dualrefl
client = distributed.Client(sys.argv[1], timeout=1)
design = dualrefl.load_design("standard-set-1")
try:
    dualrefl.sweep(design, {"feed.exponent": [8]}, method="go", executor=client.get_executor())
except dualrefl.DualreflError as error:
    print(error, flush=True)
os._exit(0)
"""


def against_a_dying_scheduler(script, death, folder):
    pytest.importorskip("distributed")
    words = [sys.executable, "-c", LOOPBACK_ONLY + SCHEDULER, death]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True, cwd=folder) as scheduler:
        try:
            address = scheduler.stdout.readline().strip()
            assert address.startswith("tcp://127.0.0.1:")
            words = [sys.executable, "-c", LOOPBACK_ONLY + script, address]
            return subprocess.run(words, capture_output=True, text=True, cwd=folder, timeout=90)
        finally:
            scheduler.kill()


@pytest.mark.slow
@pytest.mark.parametrize("death", ["killed", "closed"])
def test_a_scheduler_that_dies_is_named_in_one_line(death, tmp_path):
    done = against_a_dying_scheduler(COMMAND, death, tmp_path)
    lines = [line for line in done.stderr.splitlines() if not line.endswith("%")]
    assert (done.returncode, len(lines)) == (2, 1), done.stderr
    assert "the Dask scheduler at tcp://127.0.0.1" in lines[0]
    assert "worker" not in lines[0]


@pytest.mark.slow
def test_a_callers_own_client_is_told_the_same(tmp_path):
    said = against_a_dying_scheduler(PROGRAM, "killed", tmp_path).stdout
    assert "scheduler is lost" in said and "worker" not in said


@pytest.mark.parametrize(("platform", "size"), [("win32", 61), ("linux", 128)])
def test_a_pool_is_no_larger_than_the_system_allows(platform, size, monkeypatch):
    sizes, results = [], {}

    def finished(_pool, row):
        future = Future()
        future.set_result(-row)
        return future

    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(workers, "_processes", lambda count: nullcontext(sizes.append(count)))
    job = SimpleNamespace(submit=finished, record=results.__setitem__, tick=lambda: None)
    workers.run_locally(job, list(range(200)), 128)
    assert sizes == [size]
    assert results == {row: -row for row in range(200)}

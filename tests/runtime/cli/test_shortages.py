"""A folder that cannot be written, and a lack of memory or room, are refusals in every command."""

import errno
import functools
import importlib
import inspect
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from dualrefl.cli.app import COMMANDS, main
from running import run

FULL = OSError(errno.ENOSPC, "No space left on device")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and memory limits")


def module_of(name):
    return importlib.import_module(f"dualrefl.cli.commands.{name.replace('-', '_')}")


def parameters(name):
    return inspect.signature(module_of(name).command).parameters


WRITERS = [name for name in COMMANDS if "out" in parameters(name)]


def failing_with(monkeypatch, name, error):
    """The words that run a command, whose work is replaced by an error."""
    needed = [one for one in parameters(name).values() if one.default is one.empty]

    @functools.wraps(module_of(name).command)
    def work(**_):
        raise error

    monkeypatch.setattr(module_of(name), "command", work)
    return [name, *["ku-band"] * len(needed)]


def in_a_process(folder, *words, before="", **streams):
    program = f"{before}\nfrom dualrefl.cli.app import main; main()"
    return subprocess.run(
        [sys.executable, "-c", program, *words],
        cwd=folder,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        text=True,
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams,
    )


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", WRITERS)
def test_the_folder_is_checked_before_any_work(name, monkeypatch):
    words = failing_with(monkeypatch, name, AssertionError("the work began"))
    Path("results").write_text("the user's")
    assert "a file has that name" in run(*words, "--out", "results/deep", status=2).stderr
    assert "too long" in run(*words, "--out", f"new/{'x' * 300}", status=2).stderr
    if name not in ("example", "generate"):
        assert "cannot write to results" in run(*words, status=2).stderr
    assert [path.name for path in Path().iterdir()] == ["results"]


def test_a_disk_that_is_already_full_is_found_first(monkeypatch):
    def fsync(_):
        raise FULL

    words = failing_with(monkeypatch, "optimize", AssertionError("the work began"))
    monkeypatch.setattr(os, "fsync", fsync)
    assert "No space left" in json.loads(run(*words, "--json", status=2).stdout)["error"]
    assert not list(Path().iterdir())


def test_a_refused_design_leaves_no_folder():
    run("synthesize", "no-such-design", "--out", "a/b", status=2)
    assert not list(Path().iterdir())


@pytest.mark.parametrize("name", COMMANDS)
def test_a_lack_of_memory_is_a_refusal(name, monkeypatch):
    result = run(*failing_with(monkeypatch, name, MemoryError()), "--json", status=2)
    assert "not enough memory" in result.stderr
    assert "not enough memory" in json.loads(result.stdout)["error"]


def test_a_library_that_finds_no_room_to_load_is_a_lack_of_memory(monkeypatch):
    error = ImportError("_path.so: failed to map segment from shared object")
    assert "not enough memory" in run(*failing_with(monkeypatch, "feed", error), status=2).stderr


def test_a_bug_is_not_disguised(monkeypatch):
    with pytest.raises(ImportError):
        run(*failing_with(monkeypatch, "feed", ImportError("no such module")))


@on_linux
@pytest.mark.slow
@pytest.mark.parametrize(
    "words", [["--help"], ["--version"], ["example", "--json"], ["synthesize", "ring-focus"]]
)
def test_a_full_standard_output(words, tmp_path):
    with Path("/dev/full").open("w") as full:
        done = in_a_process(tmp_path, *words, stdout=full)
    assert done.returncode == 2
    (line,) = done.stderr.splitlines()
    assert line.startswith("error: cannot write to standard output: No space left")
    assert Path("results/ring-focus/synthesize/profile.csv").exists() == ("synthesize" in words)


@on_linux
@pytest.mark.slow
def test_a_full_standard_error_and_a_reader_that_has_left(tmp_path):
    with Path("/dev/full").open("w") as full:
        assert in_a_process(tmp_path, "example", "none", stderr=full).returncode == 2
    reading, writing = os.pipe()
    os.close(reading)
    done = in_a_process(tmp_path, "example", stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, "")


@on_linux
@pytest.mark.slow
def test_memory_that_really_runs_out(tmp_path):
    cap = """
import resource, dualrefl.presentation.report, dualrefl.synthesis.meridional.solve
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 200_000_000,) * 2)
"""
    done = in_a_process(tmp_path, "synthesize", "ring-focus", "--samples", "2000000", before=cap)
    assert done.returncode == 2
    assert done.stderr.startswith("error: there is not enough memory")
    assert not list(Path().iterdir())


def test_a_closed_pipe_as_windows_reports_it(monkeypatch, capsys):
    words = failing_with(monkeypatch, "example", OSError(errno.EINVAL, "Invalid argument"))
    monkeypatch.setattr(sys, "argv", ["dualrefl", *words])
    monkeypatch.setattr("platform.system", lambda: "Windows")
    monkeypatch.setattr("gc.set_threshold", lambda _: None)
    with pytest.raises(SystemExit) as stop:
        main()
    assert (stop.value.code, capsys.readouterr().err) == (141, "")

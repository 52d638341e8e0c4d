import errno
import os
from pathlib import Path

import pytest

import dualrefl
from dualrefl.files.atomic import write_files

OLD = {"a.csv": "old a", "c.json": "old c", "notes.txt": "the user's"}
NEW = {"a.csv": "new a", "b.png": b"new b", "c.json": "new c"}
FULL = OSError(errno.ENOSPC, "No space left on device")


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def failing(monkeypatch, owner, name, calls, error):
    """Make some calls of a function, counted from 0, raise an error."""
    original, counter = getattr(owner, name), iter(range(100))

    def stand_in(*arguments, **options):
        if next(counter) in calls:
            raise error
        return original(*arguments, **options)

    monkeypatch.setattr(owner, name, stand_in)


@pytest.fixture
def folder(tmp_path):
    write_files(tmp_path, OLD)
    return tmp_path


def test_new_files_replace_their_namesakes_and_nothing_else(folder):
    assert write_files(folder, NEW) == [folder / name for name in NEW]
    assert contents(folder) == OLD | NEW | {"b.png": "new b"}


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("call", range(3))
@pytest.mark.parametrize("step", [(os, "fsync"), (Path, "replace")], ids=["writing", "moving"])
@pytest.mark.parametrize(
    ("error", "seen"), [(FULL, dualrefl.InputError), (KeyboardInterrupt(), KeyboardInterrupt)]
)
def test_a_failure_at_any_step_changes_nothing(
    folder, monkeypatch, has_links, call, step, error, seen
):
    if not has_links:
        failing(monkeypatch, os, "link", range(100), PermissionError())
    failing(monkeypatch, *step, [call], error)
    with pytest.raises(seen):
        write_files(folder, NEW)
    assert contents(folder) == OLD


def test_if_the_undoing_fails_too_the_earlier_files_are_kept(folder, monkeypatch):
    failing(monkeypatch, Path, "replace", range(1, 100), FULL)
    with pytest.raises(dualrefl.InputError, match="safe in") as refusal:
        write_files(folder, NEW)
    (kept,) = folder.glob(".earlier-*")
    assert str(kept) in str(refusal.value)
    assert contents(kept) == {"a.csv": "old a", "c.json": "old c"}


def test_a_file_can_come_in_pieces_and_fail_between_them(folder):
    def pieces():
        yield b"new"
        raise FULL

    with pytest.raises(dualrefl.InputError, match="No space left"):
        write_files(folder, NEW | {"c.json": pieces()})
    assert contents(folder) == OLD
    write_files(folder, {"c.json": iter([b"new ", b"c"])})
    assert contents(folder) == OLD | {"c.json": "new c"}


def test_an_input_is_protected_under_any_spelling(folder):
    with pytest.raises(dualrefl.InputError, match="is an input"):
        write_files(folder, NEW, protected=[folder / ".." / folder.name / "c.json"])
    assert contents(folder) == OLD


def test_a_file_or_a_folder_in_the_way_is_named(folder):
    with pytest.raises(dualrefl.InputError, match="a file has that name"):
        write_files(folder / "a.csv", NEW)
    (folder / "b.png").mkdir()
    with pytest.raises(dualrefl.InputError, match="a folder has that name"):
        write_files(folder, NEW)
    assert (folder / "a.csv").read_text() == "old a"


def test_files_are_staged_in_a_folder_as_open_as_any_other(folder):
    """On Windows a file keeps the access rights of the folder in which it was made."""
    modes = []

    def pieces():
        modes.extend(staging.stat().st_mode for staging in folder.glob(".writing-*"))
        yield b"new"

    write_files(folder, {"c.json": pieces()})
    (folder / "plain").mkdir()
    assert modes == [(folder / "plain").stat().st_mode]


@pytest.mark.skipif(os.name == "nt", reason="there only age tells")
def test_what_a_killed_run_left_is_cleared_but_not_what_another_is_writing(tmp_path):
    for name in (".writing-0123456789ab", ".writing-notes"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "main.stl").write_text("half")

    def meanwhile():
        yield b"first"
        write_files(tmp_path, {"b.csv": "second"})

    write_files(tmp_path, {"a.csv": meanwhile()})
    assert {path.name for path in tmp_path.iterdir()} == {"a.csv", "b.csv", ".writing-notes"}


def test_an_empty_staging_folder_is_cleared_once_it_is_old(tmp_path):
    (folder := tmp_path / ".writing-0123456789ab").mkdir()
    write_files(tmp_path, NEW)
    assert folder.exists()
    os.utime(folder, (0, 0))
    write_files(tmp_path, NEW)
    assert not folder.exists()

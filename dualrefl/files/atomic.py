"""Write a set of files so that a failure leaves the earlier ones whole."""

import os
import shutil
import sys
import time
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import TypeAlias

from dualrefl.errors import InputError

#: A file too large to hold in memory comes piece by piece.
Content: TypeAlias = str | bytes | Iterable[bytes]

# Some file systems keep a smaller file in its directory entry, even when they are full.
_TRIAL_BYTES = 4096
# Where folders have no locks, as on Windows, only its age shows that one has no writer.
_ABANDONED_AFTER_S = 24 * 3600


def write_files(
    folder: Path, files: Mapping[str, Content], protected: Sequence[Path] = ()
) -> list[Path]:
    """Write all of the files or none of them, and return their paths.

    Each is written beside its place, and only then are they moved in. If a move fails or is
    interrupted, the earlier files are put back. A ``protected`` file is never replaced.
    """
    with _refusing_failure(folder):
        for name in files:
            _require_replaceable(folder / name, protected)
        folder.mkdir(parents=True, exist_ok=True)
        with _staging(folder) as staging:
            for name, content in files.items():
                _write_to_disk(staging / name, content)
            _move_in(list(files), staging, folder)
    return [folder / name for name in files]


def require_writable(folder: Path) -> None:
    """Refuse now a folder that ``write_files`` would refuse later. Nothing is left behind.

    It is tried by writing, since permissions say nothing of quotas, full disks or network shares.
    """
    with _refusing_failure(folder):
        place = Path(os.path.realpath(folder))
        existing = next((one for one in (place, *place.parents) if os.path.lexists(one)), place)
        if not existing.is_dir() or (folder.is_symlink() and existing != place):
            raise FileExistsError
        with _staging(existing) as staging:
            trial = staging / place.relative_to(existing)
            trial.mkdir(parents=True, exist_ok=True)
            _write_to_disk(trial / "trial", bytes(_TRIAL_BYTES))


def stale_file_warnings(folder: Path, names: Sequence[str], written: Collection[str]) -> list[str]:
    """Old files beside new ones would pass for one antenna's. ``names`` are those to look for."""
    stale = [name for name in names if name not in written and os.path.lexists(folder / name)]
    if not stale:
        return []
    return [f"Left from an earlier run, and perhaps of other surfaces: {', '.join(stale)}."]


@contextmanager
def _refusing_failure(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = "a file has that name" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(
            f"cannot write to {folder}: {cause}. Nothing there was changed. Put that right, or "
            "choose another `folder`."
        ) from error


def _new_folder(parent: Path, prefix: str) -> Path:
    """Not by mkdtemp: on Windows its folder is private, and so is a file moved out of it."""
    folder = parent / f"{prefix}{os.urandom(6).hex()}"
    folder.mkdir()
    return folder


@contextmanager
def _staging(parent: Path) -> Iterator[Path]:
    _remove_abandoned(parent)
    folder = _new_folder(parent, ".writing-")
    try:
        with _locked(folder):
            yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def _locked(folder: Path) -> Iterator[bool]:
    """Whether this process got the folder's lock, which ends with it, however it ends."""
    with ExitStack() as cleanup:
        is_locked = False
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):
                cleanup.callback(os.close, descriptor := os.open(folder, os.O_RDONLY))
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                is_locked = True
        yield is_locked


def _remove_abandoned(parent: Path) -> None:
    """Clear away what a killed run was writing."""
    for folder in parent.glob(".writing-" + "[0-9a-f]" * 12):
        with suppress(OSError):
            # An empty one may be so new that its writer has yet to lock it.
            files = list(folder.iterdir())
            age = time.time() - max(path.lstat().st_mtime for path in (folder, *files))
            with _locked(folder) if files else nullcontext(False) as has_no_writer:
                if has_no_writer or age > _ABANDONED_AFTER_S:
                    shutil.rmtree(folder)


def _require_replaceable(path: Path, protected: Sequence[Path]) -> None:
    if path.is_dir():
        raise InputError(f"cannot write {path}: a folder has that name")
    if path.exists() and any(file.exists() and path.samefile(file) for file in protected):
        raise InputError(
            f"{path} is an input, and a result of that name would replace it. Choose another "
            "`folder`."
        )


def _write_to_disk(path: Path, content: Content) -> None:
    if isinstance(content, str):
        # A file name that is not valid Unicode can reach a title.
        content = content.encode(errors="replace")
    with path.open("wb") as file:
        file.writelines([content] if isinstance(content, bytes) else content)
        file.flush()
        # Some file systems report a full disk only now.
        os.fsync(file.fileno())


def _move_in(names: list[str], staging: Path, folder: Path) -> None:
    # Outside the staging folder, so that it can outlast a failure to put the files back.
    earlier = _new_folder(folder, ".earlier-")
    try:
        for name in names:
            if os.path.lexists(folder / name):
                _keep_copy(folder / name, earlier / name)
        for name in names:
            (staging / name).replace(folder / name)
    except BaseException:
        _put_back([name for name in names if not (staging / name).exists()], earlier, folder)
        shutil.rmtree(earlier, ignore_errors=True)
        raise
    shutil.rmtree(earlier, ignore_errors=True)


def _keep_copy(file: Path, copy: Path) -> None:
    """The file itself stays in place, so that a reader never finds it missing."""
    try:
        os.link(file, copy, follow_symlinks=False)
    except (OSError, NotImplementedError):
        shutil.copy2(file, copy, follow_symlinks=False)


def _put_back(names: list[str], earlier: Path, folder: Path) -> None:
    try:
        for name in names:
            if os.path.lexists(earlier / name):
                (earlier / name).replace(folder / name)
            else:
                (folder / name).unlink()
    except OSError as error:
        raise InputError(
            f"cannot write to {folder}, nor undo what was begun: {error.strerror}. The earlier "
            f"results are safe in {earlier}; move them back."
        ) from error

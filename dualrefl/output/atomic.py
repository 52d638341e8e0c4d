"""Write a set of files so that a failure leaves the earlier ones whole."""

import tempfile
from collections.abc import Mapping
from pathlib import Path

from dualrefl.errors import InputError


def write_files(folder: Path, files: Mapping[str, str | bytes]) -> list[Path]:
    """Write every file beside its place first, and only then move them all in."""
    for name in files:
        if (folder / name).is_dir():
            raise InputError(f"cannot write {folder / name}: a folder has that name")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".writing-", dir=folder) as staging:
            for name, content in files.items():
                data = content.encode() if isinstance(content, str) else content
                Path(staging, name).write_bytes(data)
            return [Path(staging, name).replace(folder / name) for name in files]
    except OSError as error:
        raise InputError(
            f"cannot write to {folder}: {error.strerror}. Choose another folder with --out."
        ) from error

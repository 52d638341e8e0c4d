"""Words for the failures that are the machine's: no memory, no room, or nowhere to print."""

import errno
import os
import platform
import sys
from contextlib import suppress

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
# What a lack of memory looks like when it stops a library from loading, or a thread from starting.
_SIGNS_OF_NO_MEMORY = (
    "failed to map segment",
    "cannot allocate memory",
    "can't start new thread",
    "bad_alloc",
    "paging file is too small",
)


def shortage(error: BaseException) -> str | None:
    """What to tell the user, or None if nothing ran short."""
    if _is_lack_of_memory(error):
        return (
            "there is not enough memory for this run. Earlier results are unchanged. Ask for "
            "less (fewer samples or designs, a coarser tolerance, or a lighter method), or allow "
            "it more memory."
        )
    if isinstance(error, OSError) and error.errno in _NO_ROOM:
        # Results report their own failures, and a stream is the only thing without a name.
        place = error.filename or "standard output"
        return f"cannot write to {place}: {error.strerror}. Any result files are whole."
    return None


def is_closed_pipe(error: BaseException | None) -> bool:
    """Whether the output's reader has left, as `head` does. Windows calls that an invalid value."""
    if isinstance(error, BrokenPipeError):
        return True
    is_of_a_stream = (
        isinstance(error, OSError) and error.errno == errno.EINVAL and not error.filename
    )
    return is_of_a_stream and platform.system() == "Windows"


def drop_unwritten_output() -> None:
    """Python flushes both streams as it exits, and would fail on them again, with status 120."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _is_lack_of_memory(error: BaseException | None) -> bool:
    if isinstance(error, MemoryError):
        return True
    if not isinstance(error, ImportError | OSError | RuntimeError):
        return False
    words = str(error).lower()
    return any(sign in words for sign in _SIGNS_OF_NO_MEMORY) or _is_lack_of_memory(error.__cause__)

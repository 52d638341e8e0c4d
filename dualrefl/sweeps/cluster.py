"""A Dask cluster as an executor."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

from dualrefl.errors import InputError

PATIENCE_SECONDS = 10.0


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    """Connect to a running scheduler. The cluster is left running."""
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "dualrefl[dask]"') from None
    if not address.strip():
        raise InputError("--scheduler takes the scheduler's address, as tcp://HOST:PORT")

    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"no Dask scheduler answers at {address} ({error}). Give the address that `dask "
            "scheduler` prints, as tcp://HOST:PORT."
        ) from error
    with client:
        yield client.get_executor(pure=False)

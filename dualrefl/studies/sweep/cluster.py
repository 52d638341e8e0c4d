"""A Dask cluster as an executor."""

import logging
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from typing import Any

from dualrefl.errors import DualreflError, InputError

PATIENCE_SECONDS = 10.0


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    """Connect to a running scheduler. The cluster is left running."""
    try:
        import distributed
    except ImportError:
        raise InputError('`scheduler` needs Dask: pip install "dualrefl[dask]"') from None
    if not address.strip():
        raise InputError("`scheduler` takes the scheduler's address, as tcp://HOST:PORT")

    with _without_dasks_log():
        client = _connect(distributed.Client, address)
        try:
            yield client.get_executor(pure=False)
        except Exception as error:
            # A lost scheduler shows as whatever was being asked of it at that moment.
            if client.status == "running":
                raise
            raise DualreflError(
                f"the sweep has lost its executor: the Dask scheduler at {address} has stopped "
                "answering. Finished rows are kept: start it again, and run the same sweep."
            ) from error
        finally:
            with suppress(OSError):  # A scheduler that has gone cannot be told.
                client.close(timeout=PATIENCE_SECONDS)


def _connect(client: Any, address: str) -> Any:
    try:
        return client(address, timeout=PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"no Dask scheduler answers at {address} ({error}). Give the address that `dask "
            "scheduler` prints, as tcp://HOST:PORT."
        ) from error


@contextmanager
def _without_dasks_log() -> Iterator[None]:
    """Its threads log a traceback for each broken connection, of which a refusal tells anyway."""
    before = logging.root.manager.disable
    logging.disable()
    try:
        yield
    finally:
        logging.disable(before)

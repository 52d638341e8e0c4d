"""Run one task for each row: on a caller's executor, or on local processes that may die."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import Counter, deque
from collections.abc import Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any, Protocol

from dualrefl.errors import DualreflError, InputError

#: How many tasks wait on an executor whose size is unknown.
AHEAD = 1024
#: Windows cannot wait on more processes than this, and Python refuses a larger pool there.
MOST_ON_WINDOWS = 61
_CANCELLED = "the executor has cancelled the sweep's tasks, as when Dask's scheduler is lost."


class Job(Protocol):
    def submit(self, executor: Executor, row: int) -> Future[Any]: ...

    def record(self, row: int, result: Any) -> None:
        """May be called twice for a row, if an interrupt falls between."""

    def give_up(self, row: int) -> None:
        """The row kills every worker that tries it."""

    def tick(self) -> None: ...


def local_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_on(executor: Executor, job: Job, rows: list[int], ahead: int = AHEAD) -> None:
    """The executor stays open. If it breaks, only its owner can replace it."""
    if _drain(executor, job, deque(rows), ahead):
        raise DualreflError("the executor has broken, as when one of its workers is killed.")


def run_locally(job: Job, rows: list[int], workers: int) -> None:
    """A death loses the pool and hides its cause, so a row that sees two is then tried alone."""
    if sys.platform == "win32":
        workers = min(workers, MOST_ON_WINDOWS)
    queue, deaths = deque(rows), Counter[int]()
    while queue:
        with _processes(min(workers, len(queue))) as pool:
            lost = _drain(pool, job, queue, 2 * workers)
        deaths.update(lost)
        queue.extendleft(row for row in lost if deaths[row] < 2)
        suspects = deque(row for row in lost if deaths[row] >= 2)
        while suspects:
            with _processes(1) as pool:
                for row in _drain(pool, job, suspects, 1):
                    job.give_up(row)


def _drain(executor: Executor, job: Job, queue: deque[int], ahead: int) -> list[int]:
    """Work through the queue. If the executor breaks, stop and return the rows that it held."""
    running: dict[Future[Any], int] = {}
    try:
        while queue or running:
            while queue and len(running) < ahead:
                running[job.submit(executor, queue[0])] = queue[0]
                queue.popleft()
            for future in wait(running, 0.5, FIRST_COMPLETED).done:
                _collect(job, running[future], future)
                del running[future]
            job.tick()
            # wait() overlooks a future that was cancelled before it ran.
            if any(future.cancelled() for future in running):
                raise DualreflError(_CANCELLED)
    except BrokenExecutor:
        lost = [row for future, row in running.items() if not _succeeded(future)]
        return lost or [queue.popleft()]
    finally:
        for future, row in running.items():
            if _succeeded(future):
                job.record(row, future.result())
            else:
                with suppress(Exception):  # A cluster that has gone cannot be told.
                    future.cancel()
    return []


def _succeeded(future: Future[Any]) -> bool:
    return future.done() and not future.cancelled() and future.exception() is None


def _collect(job: Job, row: int, future: Future[Any]) -> None:
    try:
        result = future.result()
    except BrokenExecutor:
        raise
    except CancelledError as error:
        raise DualreflError(_CANCELLED) from error
    except Exception as error:
        # Dask replaces dead workers, and says this of a task that has outlived several.
        if type(error).__name__ != "KilledWorker":
            raise DualreflError(
                f"the executor could not run an analysis ({type(error).__name__}: {error}). Its "
                "workers must be alive, have this version of dualrefl, and be able to unpickle "
                "the design."
            ) from error
        job.give_up(row)
    else:
        job.record(row, result)


@contextmanager
def _processes(count: int) -> Iterator[Executor]:
    """Workers that end at once when the block does, or when this process is killed."""
    context = multiprocessing.get_context("spawn")
    # One failure to start may be only a worker that was killed early.
    for _ in range(2):
        lifeline, held = context.Pipe(duplex=False)
        pool = ProcessPoolExecutor(count, context, _start_worker, (lifeline,))
        try:
            if _starts(pool, count):
                yield pool
                return
        finally:
            held.close()
            pool.shutdown(cancel_futures=True)
            lifeline.close()
    raise InputError(
        "the worker processes did not start. Each imports the calling script, so a script must "
        'run its sweep under `if __name__ == "__main__":`.'
    )


def _starts(pool: Executor, count: int) -> bool:
    try:
        with _deaf_children():
            greetings = [pool.submit(int) for _ in range(count)]
        greetings[0].result()
    except BrokenExecutor:
        return False
    return True


@contextmanager
def _deaf_children() -> Iterator[None]:
    """Ctrl-C reaches every process. A worker that is still starting would print a traceback."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(lifeline: Connection) -> None:
    def leave_with_parent() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=leave_with_parent, daemon=True).start()

    from threadpoolctl import threadpool_limits

    # The cores are shared out by row. Only libraries that are already loaded can be limited.
    __import__("scipy.linalg")
    threadpool_limits(1)

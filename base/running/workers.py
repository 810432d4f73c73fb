"""Run numbered tasks here, on several cores, or on a Dask cluster, and yield their results in order.

Only a few results are ever ahead of the reader, so memory does not grow with the number of tasks.
"""

import os
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from typing import Any, TypeVar

import numpy as np

from ..arguments import whole_number
from ..limits import LimitError
from .blas_threads import one_blas_thread_for_workers

MAX_WORKERS = 1024
"""More cores than one machine has."""

Outcome = TypeVar("Outcome")

AHEAD_PER_WORKER = 2
"""One task runs and one waits, so that no worker stands idle while the reader works."""

PATIENCE = 10
"""Seconds to wait for a scheduler to answer, and again whenever it has no worker."""

KEPT_BYTES = 2**25 - 2**16
"""Once glibc has freed a block of this size, the most that counts, it keeps smaller ones for reuse. Otherwise every
chunk would get fresh pages from the system, which slows all the threads.
"""


def keep_freed_memory() -> None:
    """Call this before a job of many chunks."""
    np.empty(KEPT_BYTES, np.uint8)


def worker_count(workers: Any) -> int:
    """The number of workers, where -1 means one for each core that this process may use."""
    if workers == -1:
        cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
        return min(cores or 1, MAX_WORKERS)
    count = whole_number(workers, "workers", 1)
    if count > MAX_WORKERS:
        raise LimitError(f"{count} workers are past the limit of {MAX_WORKERS}: use a Dask cluster")
    return count


def run_in_order(
    task: Callable[[int], Outcome], indices: Iterable[int], workers: int, scheduler: str | None
) -> Iterator[Outcome]:
    if scheduler is not None:
        return _on_cluster(task, iter(indices), scheduler)
    return map(task, indices) if workers == 1 else _on_threads(task, iter(indices), workers)


def _on_threads(task: Callable[[int], Outcome], indices: Iterator[int], workers: int) -> Iterator[Outcome]:
    """The kernels release the interpreter lock, so threads scale, and they start and share results for free."""
    pool = ThreadPoolExecutor(workers)
    pending: deque[Future[Outcome]] = deque()
    try:
        with one_blas_thread_for_workers():
            for index in indices:
                pending.append(pool.submit(task, index))
                if len(pending) > AHEAD_PER_WORKER * workers:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _on_cluster(task: Callable[[int], Outcome], indices: Iterator[int], address: str) -> Iterator[Any]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise ValueError('a scheduler needs Dask: in the clone, run pip install ".[dask]"') from None
    try:
        client: Any = Client(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ConnectionError(f"no Dask scheduler answers at {address!r}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=PATIENCE)
        except TimeoutError:
            raise ConnectionError(f"the scheduler has no workers: run `dask worker {address}`") from None
        pending: deque[Any] = deque()
        while True:
            room = AHEAD_PER_WORKER * max(1, sum(client.nthreads().values())) - len(pending)
            # Dask draws a chunk again if its worker is lost; the seed makes it the same chunk.
            pending.extend(client.submit(task, index, pure=False) for index in islice(indices, max(room, 0)))
            if not pending:
                return
            try:
                yield _while_there_are_workers(client, pending.popleft())
            except (KilledWorker, CancelledError) as error:
                raise ConnectionError(f"the Dask cluster could not finish a chunk: {error}") from None


def _while_there_are_workers(client: Any, future: Any) -> Any:
    """A result. Dask itself would wait for ever once its last worker is lost."""
    last_seen = time.monotonic()
    while True:
        with suppress(TimeoutError):
            return future.result(timeout=1)
        if client.nthreads():
            last_seen = time.monotonic()
        elif time.monotonic() - last_seen > PATIENCE:
            raise ConnectionError(
                "every Dask worker has been lost: start one with `dask worker`. A run in a folder keeps its "
                "chunks, and resume=True finishes it"
            )

"""Independent jobs on several processes."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from joblib import Parallel, delayed, parallel_config
from threadpoolctl import threadpool_limits

from ..generators.build import whole


def _single_threaded(work: Callable, arguments: tuple) -> Any:
    with threadpool_limits(1):  # BLAS threads only slow down matrices this small
        return work(*arguments)


def run_jobs(work: Callable, jobs: Iterable[tuple], workers: int = 0) -> Iterator[Any]:
    """``work(*job)`` for each job, in order. 0 workers means one for each core."""
    with parallel_config("loky", n_jobs=whole("workers", workers, 0) or -1):
        parallel = Parallel(return_as="generator", batch_size=1)
    yield from parallel(delayed(_single_threaded)(work, job) for job in jobs)

"""Run notebooks through papermill, a few side by side. A kernel is a process, so a thread is enough to wait for it."""

import logging
import os
import time
from collections.abc import Generator
from contextlib import closing, suppress
from pathlib import Path
from threading import Lock
from typing import Any

import psutil
from joblib import Parallel, cpu_count, delayed
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

from ...core.storage import read_json
from ..lessons import child_environment

_AT_ONCE = 4  # notebooks; each takes up to 1.5 GB
_QUIET = ["--log-level=CRITICAL", "--HistoryManager.hist_file=:memory:"]


class _Kernel(KernelManager):
    """Remembers the client that papermill takes, and leaves open. Collecting an open one can block for ever."""

    lent: Any = None

    def __init__(self) -> None:
        # With no folder to look in, the kernel named python3 is this interpreter, whatever the user has registered.
        specs = KernelSpecManager(kernel_dirs=[])
        super().__init__(kernel_spec_manager=specs, client_class="jupyter_client.AsyncKernelClient")

    def client(self, **options: Any) -> Any:
        self.lent = super().client(**options)
        return self.lent

    def empty(self) -> None:
        """Forget all names."""
        client = self.blocking_client()
        client.execute("get_ipython().reset()", silent=True)
        with suppress(RuntimeError):  # it has died, which papermill will report
            client.wait_for_ready()
        client.stop_channels()

    def kill(self) -> None:
        """With its workers, which would otherwise live on in the run's folder. Process groups would need POSIX."""
        process = getattr(self.provisioner, "process", None)
        if process is None or process.poll() is not None:
            return
        with suppress(psutil.NoSuchProcess):
            workers = psutil.Process(process.pid).children(recursive=True)
            process.kill()
            for worker in workers:
                with suppress(psutil.NoSuchProcess, psutil.AccessDenied):  # macOS denies one that has just ended
                    worker.kill()
            if os.name == "nt":  # until they are gone, they hold their folder
                psutil.wait_procs(workers, timeout=10)

    def end(self) -> None:
        self.kill()
        if self.has_kernel:
            self.shutdown_kernel(now=True)


def _execute(source: Path, parameters: dict[str, Any], work: Path, kernel: _Kernel) -> str | None:
    """Run one notebook. Returns the error that is not already a failed claim, if there is one."""
    import papermill

    logging.getLogger("papermill").setLevel(logging.ERROR)
    try:
        notebook = papermill.execute_notebook(
            source,
            work / "notebooks" / source.name,
            {**parameters, "out": "."},
            kernel_name="python3",
            km=kernel,
            progress_bar=False,
            request_save_on_cell_execute=False,
        )
    except papermill.PapermillExecutionError as error:
        return None if error.ename == "ClaimError" else f"{error.ename}: {error.evalue}"
    except RuntimeError as error:  # the kernel died, or never started
        return f"{type(error).__name__}: {error}"
    finally:
        if kernel.lent:
            kernel.lent.stop_channels()
    # An exception in a widget's callback shows nowhere else.
    for state in notebook.metadata.get("widgets", {}).values():
        for model in state["state"].values():
            for output in model["state"].get("outputs", ()):
                if output["output_type"] == "error":
                    return f"A widget raised {output['ename']}: {output['evalue']}"
    return None


class _Kernels:
    """Those of one run. With `share`, a kernel is emptied and used again, which spares seconds of imports."""

    def __init__(self, work: Path, environment: dict[str, str], share: bool) -> None:
        self._work, self._environment, self._share = work, environment, share
        self._idle: list[_Kernel] = []
        self._busy: list[_Kernel] = []
        self._closed = False
        self._lock = Lock()

    def run(self, source: Path, parameters: dict[str, Any]) -> tuple[Path, str | None, float]:
        start = time.monotonic()
        with self._lock:
            if self._closed:
                return source, "It was interrupted.", 0.0
            kernel = self._idle.pop() if self._idle else _Kernel()
            self._busy.append(kernel)
        is_reusable = False
        try:
            if kernel.has_kernel:
                kernel.empty()
            else:
                kernel.start_kernel(cwd=str(self._work), env=self._environment, extra_arguments=_QUIET)
            error = _execute(source, parameters, self._work, kernel)
            is_reusable = self._share and not error
            return source, error, time.monotonic() - start
        finally:
            if is_reusable:
                self._idle.append(kernel)
            else:
                kernel.end()
            self._busy.remove(kernel)

    def close(self) -> None:
        """A thread whose kernel is killed saves its notebook and ends. One that is just starting needs a second try."""
        with self._lock:
            self._closed = True
        while self._busy:
            for kernel in list(self._busy):
                kernel.kill()
            time.sleep(0.05)
        for kernel in self._idle:
            kernel.end()


def executed(plan: dict[Path, dict[str, Any]], work: Path, share: bool) -> Generator[tuple, None, None]:
    """Each notebook with its error and its seconds, as it ends. The `slow` ones start first."""
    at_once = min(len(plan), cpu_count(), _AT_ONCE)
    environment = child_environment()
    if at_once > 1:
        environment["OPENBLAS_NUM_THREADS"] = str(cpu_count() // at_once)
    waiting = sorted(plan, key=lambda path: not read_json(path)["metadata"].get("slow"))
    # With n_jobs=1 joblib would work in the main thread, where papermill swallows Ctrl-C. So pre_dispatch is the limit.
    parallel = Parallel(_AT_ONCE, "threading", return_as="generator_unordered", pre_dispatch=at_once, batch_size=1)
    with closing(_Kernels(work, environment, share)) as kernels:
        yield from parallel(delayed(kernels.run)(source, plan[source]) for source in waiting)

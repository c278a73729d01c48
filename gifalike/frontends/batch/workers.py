"""Spreading files over local processes, or over a Dask cluster."""

import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait

from gifalike.errors import GifaError
from gifalike.frontends.batch.job import Job, Outcome, run_job

_THREAD_LIMITS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


class _Worker:
    """A process that is given one file at a time, so that its death points to that file."""

    def __init__(self, job: Job) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(job, theirs), daemon=True)
        self.process.start()
        theirs.close()
        self.file = ""

    def start(self, file: str) -> None:
        self.file = file
        with suppress(OSError):  # if it has died, `outcome` says so
            self.connection.send(file)

    def outcome(self) -> Outcome:
        try:
            return self.connection.recv()
        except (EOFError, OSError):
            self.process.join()
            code = self.process.exitcode or 0
            how = f"signal {-code}" if code < 0 else f"status {code}"
            return Outcome(self.file, f"its worker died with {how}")

    def stop(self) -> None:
        self.connection.close()
        self.process.terminate()
        self.process.join(5)
        self.process.kill()


def _serve(job: Job, connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # unwinds, removing unfinished files
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        while True:
            connection.send(run_job(job, connection.recv()))


@contextmanager
def _threads_limited(count: int) -> Iterator[None]:
    """Have new processes start their numerical libraries with that many threads."""
    added = [name for name in _THREAD_LIMITS if name not in os.environ]
    os.environ.update(dict.fromkeys(added, str(count)))
    try:
        yield
    finally:
        for name in added:
            del os.environ[name]


def run_locally(job: Job, files: Sequence[str], jobs: int, cores: int) -> Iterator[Outcome]:
    waiting, jobs = deque(files), min(jobs, len(files))
    workers: list[_Worker] = []
    try:
        with _threads_limited(max(1, cores // max(jobs, 1))):
            while waiting or workers:
                while waiting and len(workers) < jobs:
                    workers.append(_Worker(job))
                    workers[-1].start(waiting.popleft())
                ready = wait([worker.connection for worker in workers])
                for worker in [worker for worker in workers if worker.connection in ready]:
                    outcome = worker.outcome()
                    if waiting and worker.process.is_alive():
                        worker.start(waiting.popleft())
                    else:
                        worker.stop()
                        workers.remove(worker)
                    yield outcome
    finally:
        for worker in workers:
            worker.stop()


def run_on_cluster(job: Job, files: Sequence[str], address: str) -> Iterator[Outcome]:
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise GifaError(
            "--scheduler needs Dask", "install gifalike with its extra [dask]"
        ) from None
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise GifaError(f"cannot reach the scheduler {address}: {error}") from error
    with client:
        # Dask blames every task on a worker that dies, so each of those gets a try on its own.
        rounds, alone = deque([list(files)]), False
        while rounds:
            futures = {client.submit(run_job, job, f, pure=False): f for f in rounds.popleft()}
            for future in as_completed(futures):
                try:
                    yield future.result()
                except KilledWorker:
                    if alone:
                        yield Outcome(futures[future], "its worker died")
                    else:
                        rounds.append([futures[future]])
                except Exception as error:
                    yield Outcome(futures[future], f"the cluster could not run it: {error!r}")
            alone = True

"""Uploads through a real service, from the request until the fits can be read.

Run: python -m benchmarks.uploads [zip] [single] [large]
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from threading import Event, Thread

import numpy as np
import psutil

from benchmarks.large_file import curve_file
from tests.curve_files import AREA, strand_file, zipped
from tests.service import Service, eventually

SEEDS = count()


def send(service: Service, content: bytes, **fields: float) -> dict:
    wire = service.client.post("wires/", json={"label": "Synthetic", "kind": "strand", "synthetic": True}).json()["id"]
    response = service.client.post("curves/", files={"file": content}, data={"wire": wire, **fields})
    return response.raise_for_status().json()


def seconds(work: Callable[..., object], *arguments: object, **options: object) -> float:
    start = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - start


def fit_one(service: Service, content: bytes, **fields: float) -> None:
    curve = send(service, content, **fields)["curves"][0]["id"]
    eventually(lambda: len(service.client.get("fits/", params={"curve": curve}).json()["results"]) == 3)


def fit_zip(service: Service, content: bytes, files: int) -> None:
    path = f"curve-imports/{send(service, content, area=AREA)['curve_import']['id']}/"
    eventually(lambda: time.sleep(0.2) or service.client.get(path).json()["progress"]["curves_done"] == files, 900)


def zips(service: Service) -> None:
    """The two take turns, because the machine's speed drifts. Both have one BLAS thread a process."""
    one_thread = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    for files in (100, *[1000] * 5, 10_000):
        content = zipped({f"{number}.csv": strand_file(next(SEEDS)) for number in range(files)})
        ours = seconds(fit_zip, service, content, files)
        with tempfile.NamedTemporaryFile(suffix=".zip") as file:
            file.write(content)
            file.flush()
            script = [sys.executable, "-m", "benchmarks.plain_script", file.name]
            plain = seconds(subprocess.run, script, check=True, capture_output=True, env=one_thread)
        print(f"A zip of {files:,} files of 1,200 points: {ours:.1f} s; the plain script: {plain:.1f} s")


def singles(service: Service) -> None:
    for points, uploads in ((1200, 100), (12_000, 30)):
        files = [strand_file(next(SEEDS), points=points) for _ in range(uploads)]
        median, p95 = np.percentile([seconds(fit_one, service, file, area=AREA) for file in files], [50, 95])
        print(f"One upload of {points:,} points: median {median:.2f} s, p95 {p95:.2f} s")


@contextmanager
def largest_process(service: Service) -> Iterator[list[int]]:
    """Samples of the resident memory of the service's largest process."""
    samples, over = [], Event()
    processes = psutil.Process(service.process.pid).children(recursive=True)

    def watch() -> None:
        while not over.wait(0.02):
            for process in processes:
                with suppress(psutil.Error):
                    samples.append(process.memory_info().rss)

    watcher = Thread(target=watch)
    watcher.start()
    try:
        yield samples
    finally:
        over.set()
        watcher.join()


def large(service: Service) -> None:
    for rows in (100_000, 1_000_000):
        content = curve_file(rows)
        with largest_process(service) as memory:
            taken = seconds(fit_one, service, content)
        print(f"{rows:,} rows ({len(content) / 1e6:.0f} MB): {taken:.1f} s; largest process {max(memory) / 1e6:.0f} MB")


def main(names: list[str]) -> None:
    trials = {"single": singles, "large": large, "zip": zips}
    with Service() as service:
        for name in names or trials:
            trials[name](service)


if __name__ == "__main__":
    main(sys.argv[1:])

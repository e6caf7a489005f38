"""Time and memory of a lower bound over stored synthetic curves, through the API and a real worker. Linux only.

Run: python -m benchmarks.bound_speed [COUNT ...]

The time runs from the request until the client holds the result. The memory is the peak of the largest worker process.
"""

import re
import sys
import time
from pathlib import Path

from benchmarks.stored_curves import store_curves, use_database_of
from tests.service import Service

# Seconds, by the number of curves.
TARGETS = {10_000: 3.0, 100_000: 30.0}
TARGET_MB = 1000


def peak_megabytes(pid: int) -> float:
    own = re.findall(r"VmHWM:\s+(\d+) kB", Path(f"/proc/{pid}/status").read_text())
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    return max([int(own[0]) * 1024 / 1e6, *(peak_megabytes(int(child)) for child in children)])


def timed_bound(service: Service, wire: int, count: int) -> float:
    start = time.perf_counter()
    job = service.client.post("lower-bounds/", json={"population": {"wire": [wire], "synthetic": True}})
    bound = service.wait(f"lower-bounds/{job.raise_for_status().json()['id']}/", timeout=600)
    seconds = time.perf_counter() - start
    if bound["status"] != "done" or bound["result"]["n"][0] != count or not bound["result"]["design_curve"]:
        raise RuntimeError(f"No bound with a design curve over {count} curves: {bound['error'] or bound['warnings']}")
    return seconds


def main(counts: list[int]) -> int:
    missed = False
    with Service() as service:
        use_database_of(service)
        print("| Curves | First | Second | Target | Peak memory of the worker |\n|---|---|---|---|---|")
        for count in counts:
            wire = store_curves(count)
            first, second = (timed_bound(service, wire, count) for _ in range(2))
            memory, target = peak_megabytes(service.pid("worker-long")), TARGETS.get(count)
            limit = f"{target:g} s" if target else ""
            print(f"| {count:,} | {first:.1f} s | {second:.1f} s | {limit} | {memory:.0f} MB |", flush=True)
            missed |= bool(target and (max(first, second) > target or memory > TARGET_MB))
    return int(missed)


if __name__ == "__main__":
    sys.exit(main([int(count) for count in sys.argv[1:]] or list(TARGETS)))

"""Breaks each process of a real instance while uploads run and a zip is half read, and audits what was acknowledged.

Run from the repository's root: python -m benchmarks.faults [part of a fault's name]
It takes about five minutes, and exits with 1 if any row misses its target.
"""

import sys
import time
from contextlib import suppress

from tests.service import Service, eventually
from tests.trials.faults import FAULTS, sabotaged_service
from tests.trials.traffic import Traffic

ZIP_FILES = 300
RECOVERY_S = 60
ANSWER_S = 2
# Shortened from 120, so that four tries of a job that hangs end within the trial.
CURVE_SECONDS = 10
# The supervisor waits longer before it restarts a child that died sooner than this after its start.
STEADY_S = 10


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def process_fault(service: Service, name: str) -> bool:
    with Traffic(service) as traffic:
        traffic.await_more()
        traffic.send_zip(ZIP_FILES)
        read = eventually(traffic.files_read)
        traffic.slowest_s, broken = 0.0, time.monotonic()
        FAULTS[name](traffic)
        eventually(service.healthy)
        recovered = time.monotonic()
        traffic.await_more(10)
    with suppress(TimeoutError):
        eventually(traffic.settled, 2 * RECOVERY_S)
    fitted_s, audit = time.monotonic() - recovered, traffic.audit()
    crashes = traffic.statuses[500]
    passed = not (audit.lost or audit.doubled or crashes) and fitted_s <= RECOVERY_S and read < ZIP_FILES
    passed &= "Broker" not in name or traffic.slowest_s <= ANSWER_S
    times = (f"{seconds:.1f} s" for seconds in (traffic.slowest_s, recovered - broken, fitted_s))
    row(name, audit.acknowledged, audit.lost, audit.doubled, audit.retried, crashes, *times, "yes" if passed else "NO")
    time.sleep(max(STEADY_S - fitted_s, 0))
    return passed


def bad_job(service: Service, label: str) -> bool:
    traffic, started, waits = Traffic(service), time.monotonic(), []
    curve = traffic.send_one(label=label)
    outcome = "SELECT status, attempts FROM fits_reduction WHERE curve_id = %s AND finished_at IS NOT NULL"
    while not (ended := traffic.query(outcome, curve)) and time.monotonic() < started + 300:
        sent = time.monotonic()
        status = service.wait(f"curves/{traffic.send_one()}/")["status"]
        waits.append(time.monotonic() - sent if status == "done" else float("inf"))
        time.sleep(1)
    status, tries = ended[0] if ended else ("unfinished", "")
    passed = status == "failed" and max(waits) < CURVE_SECONDS / 2
    row(label, status, tries, f"{time.monotonic() - started:.0f} s", f"{max(waits):.1f} s", "yes" if passed else "NO")
    return passed


def main(wanted: str = "") -> bool:
    with sabotaged_service(TENDONBASE_CURVE_SECONDS=str(CURVE_SECONDS)) as service:
        counts = ("Acknowledged", "Lost", "Doubled", "Retried", "500s")
        row("Fault", *counts, "Slowest answer", "Healthy after", "Then all fitted in", "Holds")
        row(*["---"] * 10)
        results = [process_fault(service, name) for name in FAULTS if wanted in name]
        print()
        row("Job", "Ends as", "Tries", "After", "Slowest other upload, until fitted", "Holds")
        row(*["---"] * 6)
        results += [bad_job(service, label) for label in ("crash", "hang") if wanted in label]
    return all(results)


if __name__ == "__main__":
    sys.exit(not main(*sys.argv[1:]))

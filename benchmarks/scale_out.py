"""Two separate workers on the system's PostgreSQL and Redis: who did what, and what a stored curve takes.

Run from the repository's root: python -m benchmarks.scale_out [files]
Needs `apt install postgresql redis-server`. It starts both servers itself, on loopback, in temporary folders.
"""

import re
import sys
from contextlib import ExitStack
from pathlib import Path

from tendonbase.embedded.children import Child
from tests.service import Service, eventually, tendonbase
from tests.trials.external import INITDB, REDIS_PROGRAM, system_postgres, system_redis
from tests.trials.traffic import Traffic, new_file

SINGLE_UPLOADS = 100
TABLE_SIZES = (
    "SELECT relname, pg_total_relation_size(oid), pg_indexes_size(oid) FROM pg_class "
    "WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace"
)


def tasks_done(log: Path) -> int:
    return len(re.findall(r"Task fits\.run_jobs\S+ succeeded", log.read_text()))


def main(files: int = 900) -> bool:
    if not (INITDB and REDIS_PROGRAM):
        raise SystemExit("This needs the system's own servers: apt install postgresql redis-server")
    with ExitStack() as stack:
        shared = {"DATABASE_URL": stack.enter_context(system_postgres()), "LOG_LEVEL": "INFO"}
        shared["REDIS_URL"] = stack.enter_context(system_redis())
        service = stack.enter_context(Service(environment=shared))
        # All that a second machine needs: the same three settings, and this command.
        command = [sys.executable, "-m", "celery", "--app=tendonbase.celery", "worker", "--hostname=second@%h"]
        command += ["--queues=quick,long", "--concurrency=2", "--without-gossip", "--without-mingle"]
        settings = service.environment | service.folder.environment() | {"OMP_NUM_THREADS": "1"}
        second = Child(service.folder, "second", command, env=settings)
        stack.callback(second.stop)
        second.start()
        eventually(lambda: " ready." in second.log_file.read_text())

        traffic = Traffic(service)
        empty = {name: size for name, size, _ in traffic.query(TABLE_SIZES)}
        traffic.curves += [traffic.send_one() for _ in range(SINGLE_UPLOADS)]
        traffic.send_zip(files)
        eventually(traffic.settled, timeout=900)

        audit = traffic.audit()
        first_tasks = sum(tasks_done(service.folder.log_file(f"worker-{queue}")) for queue in ("quick", "long"))
        print(traffic.query("SHOW server_version")[0][0], audit)
        print(f"Tasks done by the first worker: {first_tasks}; by the second: {tasks_done(second.log_file)}")
        print_sizes(traffic, empty, audit.acknowledged)
        backup = service.data / "backup.zip"
        tendonbase("backup", backup, **shared).check_returncode()
        print(f"{'The backup':32}{backup.stat().st_size / audit.acknowledged:9,.0f}")
        return bool(first_tasks and tasks_done(second.log_file)) and not (audit.lost or audit.doubled or audit.retried)


def print_sizes(traffic: Traffic, empty: dict[str, int], curves: int) -> None:
    [(zip_bytes,)] = traffic.query(
        "SELECT sum(pg_column_size(content)) FROM materials_sourcefile WHERE name = 'tests.zip'"
    )
    file = new_file()
    print(f"\nBytes for each curve, from files of {len(file):,} bytes and {file.count(10):,} points:")
    grown = [(size - empty[name], indexes, name) for name, size, indexes in traffic.query(TABLE_SIZES)]
    for size, indexes, name in sorted(grown, reverse=True)[:8]:
        print(f"{name:32}{size / curves:9,.0f}, of which indexes {indexes / curves:,.0f}")
    print(
        f"{'All tables':32}{sum(size for size, *_ in grown) / curves:9,.0f}, of which the zip {zip_bytes / curves:,.0f}"
    )


if __name__ == "__main__":
    sys.exit(not main(*map(int, sys.argv[1:])))

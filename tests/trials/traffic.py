"""Uploads that keep coming during a trial, and the audit of what became of them. All files are synthetic."""

import itertools
import secrets
import threading
import time
from collections import Counter
from dataclasses import dataclass

import httpx
import psycopg

from tests.curve_files import AREA, strand_file, zipped
from tests.service import eventually

_seeds = itertools.count(secrets.randbits(48))


def new_file():
    return strand_file(next(_seeds))


def query(database_url, statement, *values):
    with psycopg.connect(database_url) as connection:
        cursor = connection.execute(statement, values)
        return cursor.fetchall() if cursor.description else None


@dataclass(frozen=True)
class Audit:
    acknowledged: int
    lost: int
    doubled: int
    retried: int


class Traffic:
    """Sends to a wire of its own. Within `with`, single files keep coming, and one that fails is sent again."""

    def __init__(self, service, pause_s=0.1):
        self.service, self.pause_s = service, pause_s
        self.database_url = (service.folder.environment() | service.environment)["DATABASE_URL"]
        self.wire = self.post("wires/", json={"label": "Trial", "kind": "strand", "synthetic": True}).json()["id"]
        self.curves, self.zipped, self.imports = [], 0, []
        self.statuses, self.slowest_s = Counter(), 0.0
        self.over, self.thread = threading.Event(), threading.Thread(target=self._keep_sending, daemon=True)

    def __enter__(self):
        self.thread.start()
        return self

    def __exit__(self, *_):
        self.over.set()
        self.thread.join()

    def post(self, path, **body):
        return self.service.client.post(path, **body)

    def send(self, content, name="test.csv", **fields):
        return self.post("curves/", files={"file": (name, content)}, data={"wire": self.wire, "area": AREA, **fields})

    def send_one(self, **fields):
        return self.send(new_file(), **fields).raise_for_status().json()["curves"][0]["id"]

    def send_zip(self, count):
        content = zipped({f"{number}.csv": new_file() for number in range(count)})
        self.imports.append(self.send(content, "tests.zip").raise_for_status().json()["curve_import"]["id"])
        self.zipped += count

    def files_read(self):
        return self.query("SELECT count(*) FROM fits_importedfile WHERE curve_import_id = ANY(%s)", self.imports)[0][0]

    def await_more(self, count=2):
        target = len(self.curves) + count
        eventually(lambda: len(self.curves) >= target)

    def query(self, statement, *values):
        return query(self.database_url, statement, *values)

    def _keep_sending(self):
        content = None
        while content or not self.over.wait(self.pause_s):
            content, started = content or new_file(), time.monotonic()
            try:
                response = self.send(content)
            except httpx.TransportError:
                response = None
            else:
                self.statuses[response.status_code] += 1
                self.slowest_s = max(self.slowest_s, time.monotonic() - started)
            if response and response.is_success:
                self.curves.append(response.json()["curves"][0]["id"])
                content = None
            elif self.over.wait(0.2):
                return

    def settled(self):
        waiting = self.query(
            "SELECT 1 FROM fits_curveimport WHERE wire_id = %s AND finished_at IS NULL UNION ALL "
            "SELECT 1 FROM fits_reduction r JOIN materials_specimen s ON s.curve_id = r.curve_id "
            "WHERE wire_id = %s AND finished_at IS NULL",
            self.wire,
            self.wire,
        )
        return not waiting

    def audit(self):
        """Lost: acknowledged, but without three finished fits. Doubled: a surplus record or result."""
        rows = self.query(
            "SELECT c.id, count(DISTINCT r.id), count(f.id), count(f.id) FILTER (WHERE f.status = 'done'), "
            "max(r.attempts), c.source_id FROM materials_curve c JOIN materials_specimen s ON s.id = c.specimen_id "
            "LEFT JOIN fits_reduction r ON r.curve_id = c.id LEFT JOIN fits_fit f ON f.reduction_id = r.id "
            "WHERE s.wire_id = %s GROUP BY c.id",
            self.wire,
        )
        from_zips = self.query(
            "SELECT unnest(curves) FROM fits_importedfile WHERE curve_import_id = ANY(%s)", self.imports
        )
        [(specimens,)] = self.query("SELECT count(*) FROM materials_specimen WHERE wire_id = %s", self.wire)
        fitted = {row[0] for row in rows if row[3] >= 3} & {*self.curves, *(curve for (curve,) in from_zips)}
        acknowledged = len(self.curves) + self.zipped
        return Audit(
            acknowledged=acknowledged,
            lost=acknowledged - len(fitted),
            doubled=sum(row[1] > 1 or row[2] > 3 for row in rows) + specimens - len({row[5] for row in rows}),
            retried=sum((row[4] or 0) > 1 for row in rows),
        )

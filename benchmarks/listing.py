"""A filtered page of 100 specimens, through a real service. Run: python -m benchmarks.listing"""

import time

import numpy as np

from benchmarks.stored_curves import store_curves, use_database_of
from tests.service import Service

REQUESTS = 100
FILTERS = {
    "facets": {"kind": "strand", "grade": 1860, "tested_by": "producer"},
    "ten heats": {"heat": [f"SYN-{number}" for number in range(100, 110)]},
    "a range that half meet": {"tensile_strength_min": 1958},
    "a range that few meet": {"tensile_strength_min": 1987},
    "a narrow range": {"tensile_strength_min": 1958, "tensile_strength_max": 1959},
    "a search that only older ones meet": {"search": "syn-1"},
}
# The hardest for the database: the page never fills, so it cannot stop early.
NONE_MEET = {
    "a range": {"tensile_strength_min": 2100},
    "two ranges": {"tensile_strength_min": 1970, "modulus_max": 196_000},
    "a time": {"updated_since": "2100-01-01T00:00:00Z"},
    "a facet": {"kind": "bar"},
    "a search": {"search": "no such text"},
}


def milliseconds(service: Service, filters: dict, rows: int) -> float:
    start = time.perf_counter()
    page = service.client.get("specimens/", params=filters).raise_for_status().json()
    taken = 1000 * (time.perf_counter() - start)
    assert len(page["results"]) == rows, len(page["results"])
    return taken


def main() -> None:
    with Service() as service:
        use_database_of(service)
        # An ordinary user, because the site admin's queries skip the privacy rule.
        user = service.client.post("users/", json={"username": "viewer"}).json()["id"]
        token = service.client.post("tokens/", json={"user": user}).json()["token"]
        service.client.headers["Authorization"] = f"Bearer {token}"
        cases = [(name, filters, 100) for name, filters in FILTERS.items()]
        cases += [(f"{name} that none meet", filters, 0) for name, filters in NONE_MEET.items()]
        stored = 0
        for total in (10_000, 100_000):
            store_curves(total - stored, seed=total)
            stored = total
            for name, filters, rows in cases:
                median, p95 = np.percentile([milliseconds(service, filters, rows) for _ in range(REQUESTS)], [50, 95])
                print(f"Among {total:,}, by {name}: median {median:.0f} ms, p95 {p95:.0f} ms", flush=True)


if __name__ == "__main__":
    main()

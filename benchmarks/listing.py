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
}


def milliseconds(service: Service, filters: dict) -> float:
    start = time.perf_counter()
    page = service.client.get("specimens/", params=filters).raise_for_status().json()
    taken = 1000 * (time.perf_counter() - start)
    assert len(page["results"]) == 100, len(page["results"])
    return taken


def main() -> None:
    with Service() as service:
        use_database_of(service)
        # An ordinary user, because the site admin's queries skip the privacy rule.
        user = service.client.post("users/", json={"username": "viewer"}).json()["id"]
        token = service.client.post("tokens/", json={"user": user}).json()["token"]
        service.client.headers["Authorization"] = f"Bearer {token}"
        stored = 0
        for total in (10_000, 100_000):
            store_curves(total - stored, seed=total)
            stored = total
            for name, filters in FILTERS.items():
                median, p95 = np.percentile([milliseconds(service, filters) for _ in range(REQUESTS)], [50, 95])
                print(f"Among {total:,}, by {name}: median {median:.0f} ms, p95 {p95:.0f} ms", flush=True)


if __name__ == "__main__":
    main()

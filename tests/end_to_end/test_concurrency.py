"""Requests that meet in different web processes."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from tests.curve_files import zipped
from tests.service import eventually
from tests.trials.traffic import Audit, Traffic, new_file


def at_once(count, request):
    start = Barrier(count)

    def send(number):
        start.wait()
        return request(number)

    with ThreadPoolExecutor(count) as threads:
        return list(threads.map(send, range(count)))


def statuses(responses):
    return sorted(response.status_code for response in responses)


def test_twenty_uploads_of_one_file_make_one_record(service):
    traffic, content = Traffic(service), new_file()
    responses = at_once(20, lambda _: traffic.send(content))
    assert statuses(responses) == [200] * 19 + [201]
    traffic.curves += {response.json()["curves"][0]["id"] for response in responses}
    eventually(traffic.settled)
    assert traffic.audit() == Audit(acknowledged=1, lost=0, doubled=0, retried=0)


def test_zips_that_share_files_in_another_order_store_each_once(service):
    traffic, files = Traffic(service), [(f"{number}.csv", new_file()) for number in range(12)]
    zips = [zipped(dict(files)), zipped(dict(reversed(files)))]
    responses = at_once(4, lambda number: traffic.send(zips[number % 2], "tests.zip"))
    assert statuses(responses) == [200, 200, 202, 202]
    traffic.imports, traffic.zipped = [response.json()["curve_import"]["id"] for response in responses], len(files)
    eventually(traffic.settled)
    assert traffic.audit() == Audit(acknowledged=12, lost=0, doubled=0, retried=0)


def test_of_edits_that_race_with_one_tag_exactly_one_is_kept(service):
    path = f"wires/{Traffic(service).wire}/"
    for race in range(5):
        tag = {"If-Match": service.client.get(path).headers["ETag"]}
        responses = at_once(
            4, lambda n, race=race, tag=tag: service.client.patch(path, json={"notes": f"{race} {n}"}, headers=tag)
        )
        assert statuses(responses) == [200, 412, 412, 412]
        [kept] = [response.json()["notes"] for response in responses if response.is_success]
        assert service.client.get(path).json()["notes"] == kept

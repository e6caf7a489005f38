from concurrent.futures import ThreadPoolExecutor

from tests.cert_files import EXAMPLE
from tests.service import eventually


def test_simultaneous_imports_make_one_cert_whose_constants_a_worker_finds(service):
    def send(blank_lines):
        file = ("cert.csv", EXAMPLE.replace(b"SYN-1001", b"SYN-RACE") + b"\n" * blank_lines)
        return service.client.post("mill-certs/import/", files={"file": file}, data={"synthetic": "true"})

    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(send, [0, 0, 1, 2]))
    assert sorted(answer.status_code for answer in answers) == [200, 200, 200, 201]

    def solved():
        (cert,) = service.client.get("mill-certs/", params={"number": "SYN-RACE"}).json()["results"]
        return [pack["power_formula"]["status"] for pack in cert["packs"]] == ["done"] * 3

    assert eventually(solved)

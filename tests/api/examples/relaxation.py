from tests.relaxation_records import EXAMPLE


def build(api, made):
    test = api.upload(EXAMPLE.read_bytes(), "relaxation-tests/", specimen=made["specimens"]).json()["id"]
    made["relaxation-tests"] = test
    made["relaxation-extrapolations"] = api.made("relaxation-extrapolations/", {"tests": [test]})["id"]

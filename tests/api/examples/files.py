from tests.curve_files import zipped


def build(api, made):
    made["mappings"] = api.made("mappings/", {"name": "Frame 1", "options": {"load_unit": "kN"}})["id"]
    made["curve-imports"] = api.upload(zipped({"a.csv": b""}), wire=made["wires"]).json()["curve_import"]["id"]

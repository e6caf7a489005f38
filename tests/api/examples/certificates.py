from tests.cert_files import EXAMPLE, cert_pdf


def build(api, made):
    (cert,) = api.upload(EXAMPLE, "mill-certs/import/").json()["created"]
    made["mill-certs"], made["mill-cert-packs"] = cert["id"], cert["packs"][0]["id"]
    made["mill-cert-drafts"] = api.upload(cert_pdf(scan=True), "mill-certs/import/").json()["draft"]["id"]
    limits = [{"property": "breaking_load", "minimum": 185}]
    made["specifications"] = api.made("specifications/", {"name": "Plant", "limits": limits})["id"]

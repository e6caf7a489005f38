from tests.curve_files import AREA, strand_file


def build(api, made):
    made["organizations"], made["users"] = api.user.organization_id, api.user.pk
    made["tokens"] = api.made("tokens/", {})["id"]
    made["manufacturers"] = api.made("manufacturers/", {"name": "Synthetic mill"})["id"]
    wire = {"label": "W", "kind": "strand", "grade": "270 ksi", "manufacturer": made["manufacturers"]}
    made["wires"] = api.made("wires/", wire)["id"]
    curve = api.curve(strand_file(), wire=made["wires"], area=AREA, heat="H0")
    made["curves"], made["specimens"] = curve["id"], curve["specimen"]
    made["fits"] = api.ids("fits/", curve=curve["id"])[0]

def build(api, made):
    ranking = {"curve": made["curves"], "window": {"strain_to": 0.005}}
    made["model-rankings"] = api.made("model-rankings/", ranking)["id"]
    strand = {"curve": made["curves"], "core": {"radius": 2.17}, "helical": {"radius": 2.11}, "pitch": 180}
    made["strand-fits"] = api.made("strand-fits/", strand)["id"]

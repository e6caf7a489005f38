def build(api, made):
    for i, (strength, middle) in enumerate([(1900, 1790), (1950, 1810), (1990, 1880), (2030, 1890)]):
        wire = api.made("wires/", {"label": f"P{i}", "kind": "wire"})["id"]
        reported = {"modulus": 200_000, "stress_at_1_5_percent": middle, "tensile_strength": strength}
        specimen = {"wire": wire, "label": "P", "heat": f"P{i}", "laboratory": "P"}
        api.made("specimens/", {**specimen, "reported": {**reported, "strain_at_max_load": 0.05}})
    reported, tested = {"laboratory": "P"}, {"id": made["specimens"]}
    requests = {
        "lower-bounds": {"population": reported, "property": "tensile_strength"},
        "summaries": {"population": reported, "property": "tensile_strength", "group_by": "wire"},
        "comparisons": {"first": reported, "second": reported, "property": "tensile_strength"},
        "mean-curves": {"population": tested},
        "deviations": {"population": tested, "curve": {"published": "pci-handbook/270"}},
        "regressions": {"population": reported, "x": "tensile_strength", "y": "f_star"},
        "predictor-rankings": {"population": reported, "y": "f_star"},
        "studies": {"population": reported},
        "populations": {"name": "Reported", "filters": reported},
    }
    for route, body in requests.items():
        made[route] = api.made(f"{route}/", body)["id"]

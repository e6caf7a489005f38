from tests.curve_files import AREA, strand_file


def test_a_deviation_turns_stale_with_the_fit_that_it_measured(api, wire):
    for seed in range(3):
        api.curve(strand_file(seed), wire=wire, area=AREA)
    other = api.curve(strand_file(9), wire=api.made("wires/", {"label": "X", "kind": "strand"})["id"], area=AREA)
    fit = api.ids("fits/", curve=other["id"], method="least_squares")[0]
    result = api.analysis("deviations/", {"population": {"wire": wire}, "curve": {"fit": fit}})
    assert (result["status"], result["stale"]) == ("done", False)
    api.edited(f"specimens/{other['specimen']}/", {"area": 100})
    assert api.read(f"deviations/{result['id']}/")["stale"] is True


def test_a_bound_on_tests_without_heats_asks_for_the_heats(api, wire):
    api.edited(f"wires/{wire}/", {"grade": "270 ksi"})
    for seed in range(6):
        api.curve(strand_file(seed, scale=1 + seed / 300), wire=wire, area=AREA)
    result = api.analysis("lower-bounds/", {"population": {"wire": wire}})["result"]
    assert "record each one's `heat`" in result["why_no_design_curve"]["detail"]

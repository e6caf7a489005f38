import pytest

from fits.methods import fitting, reduction
from fits.models import Analysis, Fit, Reduction
from fits.refitting import outdated_curves, refit
from materials.models import Curve
from tests.accounts import work
from tests.curve_files import AREA, strand_file


@pytest.fixture
def curve(api, wire):
    return api.curve(strand_file(), wire=wire, area=AREA)


def test_current_results_are_refitted_only_when_forced(curve):
    assert [refit(outdated_curves()), refit(Curve.objects.all())] == [0, 1]


@pytest.mark.parametrize("method", [reduction, fitting])
def test_a_new_method_version_gives_new_results_and_leaves_the_old_stale(api, curve, method, monkeypatch):
    owners = {"organization": api.user.organization, "requested_by": api.user}
    Analysis.objects.create(**owners, settings={}, status="done", specimen_ids=[curve["specimen"]])
    monkeypatch.setattr(method, "VERSION", "next")
    assert [refit(outdated_curves()), refit(outdated_curves())] == [1, 0]
    work()
    assert [fit.stale for fit in Fit.objects.order_by("pk")] == [True] * 3 + [False] * 3
    assert Analysis.objects.get().stale
    assert not outdated_curves().exists()


def test_a_curve_whose_work_crashed_is_tried_again(api, wire):
    api.upload(strand_file(), wire=wire, area=AREA)
    Reduction.objects.update(status="failed", error_code="internal_error")
    assert refit(outdated_curves()) == 1

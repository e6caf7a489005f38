from datetime import timedelta

import pytest
from django.utils import timezone

from fits import jobs, reducing
from fits.models import Fit, Reduction
from tests.curve_files import AREA, strand_file


@pytest.fixture
def job(api, wire):
    api.upload(strand_file(), wire=wire, area=AREA)
    return Reduction.objects.get()


def make_due():
    Reduction.objects.update(due_at=timezone.now() - timedelta(minutes=1))


def test_a_repeated_message_makes_no_second_set_of_fits(job):
    jobs.run(Reduction, job.pk)
    jobs.run(Reduction, job.pk)
    assert Fit.objects.count() == 3


def test_a_job_is_left_to_its_worker_until_the_lease_ends(job):
    Reduction.objects.update(status="running", attempts=1, due_at=timezone.now() + jobs.LEASE)
    jobs.run(Reduction, job.pk)
    assert Fit.objects.count() == 0
    make_due()
    jobs.run(Reduction, job.pk)
    assert Fit.objects.count() == 3


def test_a_worker_that_lost_its_lease_stores_nothing(job, monkeypatch):
    def overtaken(reduction):
        monkeypatch.undo()
        make_due()
        jobs.run(Reduction, job.pk)
        return reducing.run_reduction(reduction)

    monkeypatch.setattr(reducing, "run_reduction", overtaken)
    jobs.run(Reduction, job.pk)
    assert (Fit.objects.count(), Reduction.objects.get().status) == (3, "done")


def test_a_job_that_always_crashes_fails_after_bounded_tries(job, monkeypatch):
    monkeypatch.setattr(reducing, "run_reduction", lambda reduction: 1 / 0)
    for _ in range(jobs.MAX_ATTEMPTS + 2):
        jobs.run(Reduction, job.pk)
        jobs.sweep()
    job.refresh_from_db()
    assert (job.status, job.error_code, job.attempts) == ("failed", "internal_error", jobs.MAX_ATTEMPTS)


def test_the_sweeper_sends_a_waiting_job_once_and_then_gives_it_time(job, broker):
    make_due()
    assert [jobs.sweep(), jobs.sweep()] == [1, 0]


def test_the_sweeper_tries_again_while_the_broker_is_down(job, broker):
    make_due()
    broker.stop()
    assert jobs.sweep() == 0
    broker.start()
    broker.wait_until_ready()
    assert jobs.sweep() == 1

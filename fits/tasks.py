from django.apps import apps
from django.db import close_old_connections

from fits import jobs
from tendonbase.celery import app


@app.task(name="fits.run_jobs")
def run_jobs(model: str, ids: list[int]) -> None:
    # The connection is kept between tasks, and the database may have restarted since the last.
    close_old_connections()
    jobs.run(apps.get_model(model), *ids)

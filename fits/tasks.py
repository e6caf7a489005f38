from django.apps import apps

from fits import jobs
from tendonbase.celery import app


@app.task(name="fits.run_jobs")
def run_jobs(model: str, ids: list[int]) -> None:
    jobs.run(apps.get_model(model), *ids)

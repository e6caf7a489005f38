import gc
from typing import Any

from celery.signals import worker_init
from django.apps import apps
from django.db import close_old_connections
from django.utils.module_loading import import_string

from fits import jobs
from tendonbase.celery import app


@app.task(name="fits.run_jobs")
def run_jobs(model: str, ids: list[int]) -> None:
    # The connection is kept between tasks, and the database may have restarted since the last.
    close_old_connections()
    jobs.run(apps.get_model(model), *ids)


@worker_init.connect
def load_before_forking(**_: Any) -> None:
    """Children then share SciPy's pages, no first job waits for it, and the collector leaves all that alone."""
    for model in jobs.job_models():
        import_string(model.runner)
    gc.freeze()

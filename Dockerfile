FROM python:3.11-slim-bookworm

ENV PYTHONUNBUFFERED=1 \
    PIP_NO_CACHE_DIR=1 \
    PIP_DISABLE_PIP_VERSION_CHECK=1 \
    OMP_NUM_THREADS=1 \
    OPENBLAS_NUM_THREADS=1 \
    DJANGO_SETTINGS_MODULE=tendonbase.settings

# A new named volume takes its owner from the folder it is mounted on.
RUN useradd --uid 10001 --create-home tendonbase \
    && install --directory --owner tendonbase --mode 700 /data

WORKDIR /app
COPY requirements.txt .
RUN pip install -r requirements.txt
COPY . .
RUN pip install --no-deps --editable . && python -m compileall -q . && chmod -R a+rX .

USER 10001
EXPOSE 8000
# Gunicorn takes the number of processes from WEB_CONCURRENCY.
ENV WEB_CONCURRENCY=2
CMD ["gunicorn", "tendonbase.wsgi", "--bind=0.0.0.0:8000", "--worker-class=gthread", "--threads=4", "--preload", "--no-control-socket"]

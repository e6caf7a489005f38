# Copy .env.example to .env and fill in the secrets first. See docs/operations.md.

x-application: &application
  build: .
  init: true
  restart: unless-stopped
  environment:
    SECRET_KEY: ${SECRET_KEY:?Set SECRET_KEY in .env}
    DATABASE_URL: postgresql://tendonbase:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres:5432/tendonbase
    REDIS_URL: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}@redis:6379/0
    ALLOWED_HOSTS: 127.0.0.1,${ALLOWED_HOSTS:-localhost}
    TENDONBASE_HTTPS: ${TENDONBASE_HTTPS:-false}
    CORS_ALLOWED_ORIGINS: ${CORS_ALLOWED_ORIGINS:-}
    # Passed on only where they are set.
    TENDONBASE_PROXIES:
    TENDONBASE_LEASE_SECONDS:
    TENDONBASE_CURVE_SECONDS:
    TENDONBASE_SIGN_IN_FAILURES_PER_ACCOUNT:
    TENDONBASE_SIGN_IN_FAILURES_PER_ADDRESS:
    TENDONBASE_UPLOADS_PER_MINUTE:
    LOG_LEVEL: ${LOG_LEVEL:-WARNING}
    WEB_CONCURRENCY: ${WEB_CONCURRENCY:-2}
  depends_on:
    bootstrap:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

x-health: &health
  interval: 30s
  timeout: 20s
  retries: 3
  start_period: 60s

# A live worker keeps renewing a short-lived key for its queue.
x-worker-is-present: &worker-is-present >-
  import sys;
  from tendonbase.celery import broker, presence_key;
  sys.exit(not broker().exists(presence_key(sys.argv[1])))

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: tendonbase
      POSTGRES_DB: tendonbase
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      <<: *health
      # Over TCP, because the temporary server of a first start answers on the socket only.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=tendonbase]
      interval: 5s

  redis:
    image: redis:8
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --requirepass, "${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    volumes:
      - redis:/data
    healthcheck:
      <<: *health
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s

  # Migrates, makes the first admin, and ends.
  bootstrap:
    <<: *application
    restart: "no"
    command: [python, -m, django, bootstrap, --token-file, /data/admin-token, --password-file, /data/admin-password]
    volumes:
      - credentials:/data
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_healthy

  web:
    <<: *application
    ports:
      - "${TENDONBASE_BIND:-127.0.0.1}:${TENDONBASE_PORT:-8000}:8000"
    healthcheck:
      <<: *health
      test:
        - CMD
        - python
        - -c
        - import httpx; httpx.get("http://127.0.0.1:8000/api/v1/health/", trust_env=False).raise_for_status()

  worker:
    <<: *application
    command: >-
      celery --app=tendonbase.celery worker --queues=quick --hostname=quick@%h
      --concurrency=${QUICK_CONCURRENCY:-2} --without-gossip --without-mingle
    healthcheck:
      <<: *health
      test: [CMD, python, -c, *worker-is-present, quick]

  # Population work has its own worker, so that it never holds up uploads.
  worker-long:
    <<: *application
    command: >-
      celery --app=tendonbase.celery worker --queues=long --hostname=long@%h
      --concurrency=${LONG_CONCURRENCY:-1} --without-gossip --without-mingle
    healthcheck:
      <<: *health
      test: [CMD, python, -c, *worker-is-present, long]

  scheduler:
    <<: *application
    command: [python, -m, django, sweep, --heartbeat, /tmp/heartbeat]
    healthcheck:
      <<: *health
      test: [CMD-SHELL, find /tmp/heartbeat -mmin -2 | grep -q .]

volumes:
  postgres:
  redis:
  credentials:

"""One settings module for every mode. What differs comes from the environment; docs/operations.md lists it."""

import os
from typing import Any

import environ
from corsheaders.defaults import default_headers
from django.core.exceptions import ImproperlyConfigured

from tendonbase import __version__
from tendonbase.embedded.environment import stored_environment

env = environ.Env()


def _required(name: str) -> str:
    value = os.environ.get(name) or stored_environment().get(name)
    if not value:
        raise ImproperlyConfigured(
            f"{name} is not set. Set it, or run `tendonbase up` and name its data folder in TENDONBASE_DATA."
        )
    return value


SECRET_KEY = _required("SECRET_KEY")
REDIS_URL = _required("REDIS_URL")
_DATABASE_URL = _required("DATABASE_URL")
DATABASES = {"default": env.db_url_config(_DATABASE_URL)}
DATABASES["default"].update(CONN_MAX_AGE=600, CONN_HEALTH_CHECKS=True)
DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 3)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

DEBUG = False
ALLOWED_HOSTS = env.list("ALLOWED_HOSTS", default=["localhost", "127.0.0.1", "[::1]"])
ROOT_URLCONF = "tendonbase.urls"
WSGI_APPLICATION = "tendonbase.wsgi.application"
TIME_ZONE = "UTC"
USE_I18N = False
# Of a JSON body. Files have their own limit, in materials.readers.limits.
DATA_UPLOAD_MAX_MEMORY_SIZE = 64 * 2**20

INSTALLED_APPS = [
    # The admin's pages load with the URLs, so that processes which serve none start without SciPy.
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "corsheaders",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "drf_standardized_errors",
    "rest_framework",
    "simple_history",
    "materials",
    "fits",
    "api",
    "dashboard",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "corsheaders.middleware.CorsMiddleware",
    "api.base.middleware.refuse_oversized_requests",
    "django.middleware.http.ConditionalGetMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

# Static files are served from the installed packages, so no deployment needs a collectstatic step.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

AUTH_USER_MODEL = "materials.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AUTHENTICATION_BACKENDS = ["api.accounts.passwords.LimitedBackend"]
SIMPLE_HISTORY_REVERT_DISABLED = True

# How many, in how many seconds. A count of 0 lifts the limit.
RATE_LIMITS = {
    "account": (env.int("TENDONBASE_SIGN_IN_FAILURES_PER_ACCOUNT", default=30), 300),
    "address": (env.int("TENDONBASE_SIGN_IN_FAILURES_PER_ADDRESS", default=300), 300),
    "uploads": (env.int("TENDONBASE_UPLOADS_PER_MINUTE", default=20_000), 60),
}
# How soon a dead worker's job is taken over, and how long one try at a curve may last.
JOB_LEASE_S = env.float("TENDONBASE_LEASE_SECONDS", default=15)
CURVE_TIME_LIMIT_S = env.int("TENDONBASE_CURVE_SECONDS", default=120)

# Behind a proxy that ends TLS and sets X-Forwarded-Proto.
_HTTPS = env.bool("TENDONBASE_HTTPS", default=False)
if _HTTPS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^api/v1/health/$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

CORS_ALLOWED_ORIGINS = env.list("CORS_ALLOWED_ORIGINS", default=[])
CORS_URLS_REGEX = r"^/api/"
CORS_ALLOW_HEADERS = [*default_headers, "if-match", "if-none-match"]
CORS_EXPOSE_HEADERS = ["etag", "content-disposition", "retry-after"]

REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["api.base.access.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["api.base.access.RolePermission"],
    "DEFAULT_THROTTLE_CLASSES": ["api.base.rates.UploadThrottle"],
    # X-Forwarded-For is believed only as far as our own proxies wrote it.
    "NUM_PROXIES": env.int("TENDONBASE_PROXIES", default=int(_HTTPS)),
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["api.base.parsers.JsonParser"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "api.base.parsers.JsonAnswers",
    "DEFAULT_PAGINATION_CLASS": "api.base.paging.NewestFirst",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "api.base.schema.RouteSchema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "drf_standardized_errors.handler.exception_handler",
    "URL_FORMAT_OVERRIDE": None,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
DRF_STANDARDIZED_ERRORS = {"EXCEPTION_HANDLER_CLASS": "api.base.errors.ErrorHandler"}
SPECTACULAR_SETTINGS = {
    "TITLE": "Tendonbase",
    "DESCRIPTION": "Test records of prestressing steel, and the curves, bounds and capacities derived from them.",
    "VERSION": __version__,
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices stay inline: many routes have a `method` or a `kind`, each with its own values.
    "POSTPROCESSING_HOOKS": [],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "docExpansion": "none", "validatorUrl": None},
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "tendonbase.logs.SecretsHidden", "secrets": [SECRET_KEY, REDIS_URL, _DATABASE_URL]}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "loggers": {
        # A refusal is the caller's business, and is in the access log.
        "django.request": {"level": "ERROR"},
        # It quotes malformed requests, which may hold a token.
        "gunicorn.error": {"handlers": ["stderr"], "propagate": False},
    },
    "root": {"handlers": ["stderr"], "level": env.str("LOG_LEVEL", default="WARNING")},
}

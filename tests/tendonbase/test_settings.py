import logging
import secrets
import sys

from tendonbase.logs import SecretsHidden
from tests.service import python

NO_SERVERS = {"DATABASE_URL": "postgresql://127.0.0.1:1/none", "REDIS_URL": "redis://127.0.0.1:1/0"}


def test_the_deployment_checks_find_nothing_with_production_settings():
    production = {"SECRET_KEY": secrets.token_hex(32), "TENDONBASE_HTTPS": "true", "ALLOWED_HOSTS": "lab.example.org"}
    result = python("manage.py", "check", "--deploy", "--fail-level=DEBUG", **production, **NO_SERVERS)
    assert "no issues (0 silenced)" in result.stdout, result.stderr


def test_a_traceback_that_quotes_secrets_is_logged_without_them():
    formatter = SecretsHidden(["the secret key", "postgresql://lab:pass%40word1@db/lab", "redis://cache:6379/0"])
    token = f"tb_{secrets.token_hex(32)}"
    try:
        raise OSError(f"the secret key, pass@word1, redis://:abc@cache, Bearer {token}, pbkdf2_sha256$9$salt$aGk=, db")
    except OSError:
        text = formatter.format(logging.makeLogRecord({"msg": "Failed", "exc_info": sys.exc_info()}))
    assert text.endswith("OSError: [hidden], [hidden], redis://:[hidden]@cache, Bearer [hidden], [hidden], db")

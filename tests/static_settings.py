"""Settings for the type checker, which loads the models but needs no server. Nothing listens on port 1."""

import os

os.environ.update(
    SECRET_KEY="only-for-static-checks", DATABASE_URL="postgresql://127.0.0.1:1/none", REDIS_URL="redis://127.0.0.1:1/0"
)

from tendonbase.settings import *  # noqa: F403

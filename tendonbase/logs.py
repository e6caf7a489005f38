"""Nothing here logs a secret on purpose, but a library's message or a traceback may quote one."""

import logging
import re
from collections.abc import Iterable
from urllib.parse import unquote

URL_PASSWORD = re.compile(r"(://[^\s:/@]*:)([^\s/]+)(?=@)")
TOKENS_AND_HASHES = re.compile(r"tb_[0-9a-f]{64}|pbkdf2_sha256\$[\w$+/=]+")
# Anything shorter would be found inside ordinary words.
SHORTEST_SECRET = 8
HIDDEN = "[hidden]"


class SecretsHidden(logging.Formatter):
    """Hides tokens, password hashes, passwords in URLs, and the given secrets. Of a URL, its password is the secret."""

    def __init__(self, secrets: Iterable[str]) -> None:
        super().__init__("{asctime} {levelname} {name}: {message}", style="{")
        bare = [unquote(found[2]) if (found := URL_PASSWORD.search(secret)) else secret for secret in secrets]
        self.secrets = [secret for secret in bare if len(secret) >= SHORTEST_SECRET and "://" not in secret]

    def format(self, record: logging.LogRecord) -> str:
        text = super().format(record)
        for secret in self.secrets:
            text = text.replace(secret, HIDDEN)
        return TOKENS_AND_HASHES.sub(HIDDEN, URL_PASSWORD.sub(rf"\1{HIDDEN}", text))

"""A small client of the API, whose failures are sentences."""

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import click
import httpx

from tendonbase.cli.terminal import printable
from tendonbase.embedded.environment import DataFolder

Record = dict[str, Any]
LOOPBACK_NAMES = {"127.0.0.1", "localhost", "::1"}


class ApiError(click.ClickException):
    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(printable(message))
        self.status = status


class Client:
    def __init__(self, url: str, token: str, units: str = "si") -> None:
        self.url, self.units = url, units
        self.http = httpx.Client(
            base_url=f"{url}/api/v1/",
            headers={"Authorization": f"Bearer {token}"},
            timeout=httpx.Timeout(120, connect=10),
            trust_env=urlsplit(url).hostname not in LOOPBACK_NAMES,  # A proxy cannot reach our loopback.
        )

    @classmethod
    def connect(cls, url: str | None, token: str | None, data: Path | None, units: str) -> "Client":
        """Fill in the URL and token of the local instance. Its token is never sent to another server."""
        folder = DataFolder(data)
        local = folder.url()
        if not (url := url or local):
            raise ApiError(
                f"No instance is running on the data folder {folder.path}. "
                "Start one with `tendonbase up`, name its folder with --data, or give --url and --token."
            )
        url = url.rstrip("/").removesuffix("/api/v1")
        try:
            is_web_address = httpx.URL(url).scheme in ("http", "https") and bool(urlsplit(url).hostname)
        except (httpx.InvalidURL, ValueError):
            is_web_address = False
        if not is_web_address:
            raise ApiError(f'"{url}" is not a web address. Give one like http://127.0.0.1:8000.')
        if not token:
            if url.replace("//localhost:", "//127.0.0.1:") != local:
                raise ApiError(f"{url} is not the instance on {folder.path}: give --token or set TENDONBASE_TOKEN.")
            try:
                token = folder.token_file.read_text(encoding="utf-8")
            except OSError as error:
                raise ApiError(f"Cannot read {folder.token_file}: {error.strerror}. Give --token.") from error
        token = token.strip()
        if not (token and token.isascii() and token.isprintable()):
            raise ApiError("The token is empty or holds characters that no token has. Copy it again.")
        return cls(url, token, units)

    def request(self, method: str, path: str, params: Record | None = None, **options: Any) -> Record:
        try:
            response = self.http.request(method, path, params={"units": self.units, **(params or {})}, **options)
        except httpx.RequestError as error:
            raise ApiError(f"No answer from {self.url} ({error}). Is the service running?") from error
        if not response.is_success:
            raise ApiError(_explanation(response), response.status_code)
        if response.status_code == httpx.codes.NO_CONTENT:
            return {}
        try:
            return dict(response.json())
        except (ValueError, TypeError):
            raise ApiError(f"{self.url} does not answer like Tendonbase. Check --url.") from None

    def get(self, path: str, **params: Any) -> Record:
        return self.request("GET", path, params)

    def find(self, path: str, **filters: Any) -> list[Record]:
        page = self.get(path, page_size=1000, **filters)
        found = page["results"]
        while page["next"]:
            page = self.get(path, **dict(httpx.URL(page["next"]).params))
            found += page["results"]
        return found


def _explanation(response: httpx.Response) -> str:
    if response.status_code == httpx.codes.UNAUTHORIZED:
        return "The server does not accept the token. It may be mistyped, expired or revoked."
    if response.has_redirect_location:
        return f"The server redirects to {response.headers['location']}. Give that server as --url."
    try:
        errors = response.json()["errors"]
        named = [(error["detail"], error.get("attr")) for error in errors]
    except (ValueError, KeyError, TypeError):
        return f"The server answered {response.status_code} {response.reason_phrase}."
    unnamed = (None, "file", "non_field_errors")
    return "\n".join(detail if field in unnamed else f"{field}: {detail}" for detail, field in named)

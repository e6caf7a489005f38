"""A person at the dashboard, and accounts for them."""

import secrets
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx

BLANK = "/static/dashboard/favicon.svg"
# Checked at every frame, where `expect` soon looks only twice a second.
SETTLED = """() => document.querySelector("main h1")
    && ![...document.querySelectorAll("[aria-busy=true]")].some((busy) => busy.checkVisibility())"""


class Visitor:
    def __init__(self, page):
        self.page, self.errors = page, []
        page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        page.on("pageerror", lambda error: self.errors.append(f"{error}\n{error.stack}"))

    def afresh(self):
        self.leave()
        self.page.evaluate("localStorage.clear()")
        self.page.set_viewport_size({"width": 1280, "height": 900})
        self.errors.clear()
        return self

    def leave(self):
        """Go where no script runs, but where the pages' storage can be reached."""
        if not self.page.url.endswith(BLANK):
            self.page.goto(BLANK)

    def with_token(self, token):
        self.leave()
        self.page.evaluate("token => localStorage.setItem('tendonbase.token', token)", token)
        return self

    def open(self, path):
        self.page.goto(path)
        return self.settled()

    def settled(self):
        """Wait until the page, its tables and its charts are drawn."""
        self.page.wait_for_function(SETTLED)
        return self.page

    def press(self, name, within=None):
        (within or self.page).get_by_role("button", name=name, exact=True).click()

    def fill(self, values, within=None):
        """Set controls by their labels."""
        for label, value in values.items():
            control = (within or self.page).get_by_label(label, exact=True)
            if isinstance(value, bool):
                control.set_checked(value)
            elif control.evaluate("control => control.tagName") == "SELECT":
                control.select_option(label=value)
            else:
                control.fill(str(value))

    def error_beside(self, label):
        return self.page.locator(".field", has=self.page.get_by_label(label, exact=True)).locator(".error")

    def submit_dialog(self, values, button="Save"):
        dialog = self.page.get_by_role("dialog").last
        self.fill(values, dialog)
        self.press(button, dialog)

    def download(self, button):
        with self.page.expect_download() as started:
            self.press(button)
        return Path(started.value.path()).read_bytes()

    @contextmanager
    def refused(self, status):
        """Chromium logs every 4xx answer as an error. Within this block, at least one is expected."""
        yield
        self.page.evaluate("0")
        expected = [error for error in self.errors if f"responded with a status of {status}" in error]
        assert expected
        self.errors[:] = [error for error in self.errors if error not in expected]

    def overflows(self):
        """Whether the page is wider than the window."""
        return self.page.evaluate("document.documentElement.scrollWidth > innerWidth")


@dataclass
class Account:
    username: str
    organization: int
    token: str
    client: httpx.Client

    def made(self, path, body):
        return self.client.post(path, json=body).raise_for_status().json()


def new_account(service, role="admin", organization=None, **fields):
    def made(path, body):
        return service.client.post(path, json=body).raise_for_status().json()

    name = f"user-{secrets.token_hex(4)}"
    organization = organization or made("organizations/", {"name": f"Plant of {name}"})["id"]
    user = made("users/", {"username": name, "organization": organization, "role": role, **fields})
    token = made("tokens/", {"user": user["id"]})["token"]
    headers = {"Authorization": f"Bearer {token}"}
    client = httpx.Client(base_url=service.client.base_url, headers=headers, timeout=60, trust_env=False)
    return Account(name, organization, token, client)

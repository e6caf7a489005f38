import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.dashboard.visitor import Visitor, new_account

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PATIENCE_MS = 60_000


# Playwright's event loop makes Django refuse database access, so it must not outlive the module that uses it.
@pytest.fixture(scope="module")
def browser():
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if chromium is None:
        pytest.skip("There is no chromium on PATH.")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def visitor(browser, service):
    """A browser tab that nobody is signed in to. Any console error fails the test."""
    with browser.new_context(base_url=service.url, viewport={"width": 1280, "height": 900}) as context:
        context.set_default_timeout(PATIENCE_MS)
        visiting = Visitor(context.new_page())
        yield visiting
        assert visiting.errors == []


@pytest.fixture
def site_visitor(visitor, service):
    """Signed in as the first admin, who sees the demo records."""
    return visitor.with_token(service.token)


@pytest.fixture
def account(service):
    """The admin of a new, empty organization."""
    made = new_account(service)
    yield made
    made.client.close()


@pytest.fixture
def member(visitor, account):
    """Signed in as `account`."""
    return visitor.with_token(account.token)

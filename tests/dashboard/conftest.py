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
    # With no toolbar and no animation, there is less to draw.
    "--kiosk",
    "--force-prefers-reduced-motion",
]
PATIENCE_MS = 60_000


# Playwright's event loop makes Django refuse database access, so it must not outlive this package's tests.
@pytest.fixture(scope="package")
def tab(service, tmp_path_factory):
    """One tab for all tests: a new one costs a window, a process, and fetching and compiling Plotly again."""
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if chromium is None:
        pytest.skip("There is no chromium on PATH.")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        profile = tmp_path_factory.mktemp("chromium")
        context = playwright.chromium.launch_persistent_context(
            profile, executable_path=chromium, args=QUIET, base_url=service.url
        )
        context.set_default_timeout(PATIENCE_MS)
        yield Visitor(context.pages[0])
        context.close()


@pytest.fixture
def visitor(tab):
    """The tab, with nobody signed in and nothing remembered. Any console error fails the test."""
    yield tab.afresh()
    assert tab.errors == []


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

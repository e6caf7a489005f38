"""The manual's examples, run as they are written, and its links.

A page's shell blocks run as one script against the demonstration. A comment `# → TEXT` gives text that the script must
print, whatever the spacing. Python examples are doctests.
"""

import doctest
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = {str(page.relative_to(ROOT)): page.read_text() for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.DOTALL)


def pages_with(language, *folders):
    return sorted(page for page in PAGES if page.startswith(folders) and blocks(page, language))


def unspaced(text):
    return "".join(text.split())


@pytest.mark.skipif(not (shutil.which("curl") and shutil.which("jq")), reason="the examples use curl and jq")
@pytest.mark.parametrize("page", pages_with("sh", "docs/guides/", "docs/api/"))
def test_a_pages_requests_succeed_and_print_what_it_says(service, tmp_path, page):
    definitions = blocks("docs/api/basics.md", "sh")[0]
    script = "\n".join([definitions, *blocks(page, "sh")])
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    environment = os.environ | {"URL": f"{service.url}/api/v1", "TOKEN": service.token, "no_proxy": "127.0.0.1"}
    command = ["bash", "-euo", "pipefail", "-c", script]
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=180)
    assert run.returncode == 0, run.stdout + run.stderr
    promised = re.findall(r"# → (.+)", script)
    assert promised, "the page shows no answer"
    assert [text for text in promised if unspaced(text) not in unspaced(run.stdout)] == [], run.stdout


@pytest.mark.parametrize("page", pages_with("pycon", "docs/"))
def test_a_pages_python_gives_what_it_says(page):
    example = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted
    assert not failed


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    for page, text in PAGES.items():
        for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", text):
            target = (ROOT / page).parent / path if path else ROOT / page
            assert target.exists(), f"{page} links to {path}"
            assert not anchor or anchor in anchors(target), f"{page} links to {path}#{anchor}"

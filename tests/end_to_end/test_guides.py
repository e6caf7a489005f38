"""The guides' commands, as written, against the demonstration; and the manual's links."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PRINTS = {
    "producers": ['"verdict": "pass"', '"fpu": 270', '"fpy": 243'],
    "researchers": ['"bound": 231.6', '"bound": 219.49', '"model": "power"'],
    "dashboard-authors": ['"verdict": "fail"', "304"],
}


@pytest.mark.skipif(not (shutil.which("curl") and shutil.which("jq")), reason="the guides use curl and jq")
@pytest.mark.parametrize("guide", PRINTS)
def test_a_guides_commands_run(service, tmp_path, guide):
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / f"docs/guides/{guide}.md").read_text(), re.DOTALL)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    environment = os.environ | {"URL": f"{service.url}/api/v1", "TOKEN": service.token, "no_proxy": "127.0.0.1"}
    script = ["bash", "-euo", "pipefail", "-c", "\n".join(blocks)]
    run = subprocess.run(script, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=180)
    assert run.returncode == 0, run.stdout + run.stderr
    assert [text for text in PRINTS[guide] if text not in run.stdout] == [], run.stdout


def test_every_link_in_the_manual_leads_to_a_file():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]:
        for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"

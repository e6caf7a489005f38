"""Install the committed project from a wheel and from a git URL, and do the main job with each, outside the checkout.

Needs the package index. Run: python -m benchmarks.installation [wheel] [git]
"""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import quote

import httpx

from tendonbase.embedded.ports import HOST, free_port
from tests.service import REPOSITORY, environment_without_settings, eventually

ENVIRONMENT = {name: value for name, value in environment_without_settings().items() if name != "PYTHONPATH"}


def run(folder: Path, *command: object) -> str:
    done = subprocess.run(list(map(str, command)), cwd=folder, env=ENVIRONMENT, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{command} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def install(way: str, folder: Path) -> Path:
    """The installed `tendonbase` command."""
    run(folder, sys.executable, "-m", "venv", "venv")
    pip = [folder / "venv/bin/python", "-m", "pip"]
    source = f"git+file://localhost{quote(str(REPOSITORY))}@{run(REPOSITORY, 'git', 'rev-parse', 'HEAD').strip()}"
    if way == "wheel":
        run(folder, *pip, "wheel", "--no-deps", "--wheel-dir", "dist", source)
        source = next(folder.glob("dist/*.whl")).as_uri()
    run(folder, *pip, "install", f"tendonbase[embedded] @ {source}")
    return folder / "venv/bin/tendonbase"


def main_job(command: Path, folder: Path) -> str:
    port, output = free_port(), folder.parent / "output"
    with output.open("w") as file:
        up = [str(command), "up", "--demo", "--data", "data", "--port", str(port)]
        service = subprocess.Popen(up, cwd=folder, env=ENVIRONMENT, stdout=file, stderr=file)
    try:
        eventually(lambda: "is ready" in output.read_text() or service.poll() is not None, 300)
        example = REPOSITORY / "examples/synthetic-strand.csv"
        printed = run(folder, command, "upload", example, "--data", "data", "--wire", "Example", "--kind", "strand")
        token = (folder / "data/admin-token").read_text().strip()
        with httpx.Client(base_url=f"http://{HOST}:{port}", timeout=60, trust_env=False) as client:
            pages = "".join(
                client.get(path).raise_for_status().text for path in ("/", "/api/v1/docs/", "/admin/login/")
            )
            files = sorted(set(re.findall(r'"(/static/[^"]+\.\w+)"', pages)))
            for path in [*files, "/api/v1/curves/1/plot/", "/api/v1/specimens/23/report/"]:
                client.get(path, headers={"Authorization": f"Bearer {token}"}).raise_for_status()
        modulus = re.findall(r"Modulus +(\S+)", printed)[0]
        return f"modulus {modulus} MPa; pages, {len(files)} static files, a plot and a report are served"
    finally:
        service.terminate()
        service.wait(60)


def main(ways: list[str]) -> None:
    for way in ways or ("wheel", "git"):
        with tempfile.TemporaryDirectory(prefix="tendonbase install ") as name:
            folder, start = Path(name), time.monotonic()
            command = install(way, folder)
            (folder / "empty").mkdir()
            print(f"From {way}: {main_job(command, folder / 'empty')} ({time.monotonic() - start:.0f} s)", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])

"""`tendonbase upload`: send tensile tests, wait for the worker, and show what it found."""

import time
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path

import click
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from tendonbase.cli.client import ApiError, Client, Record
from tendonbase.cli.results import error_text, show_curve
from tendonbase.cli.terminal import data_option, printable, say
from tendonbase.units import SYSTEMS

POLL_S = 0.2


@dataclass
class Upload:
    path: Path
    curve_ids: list[int] = field(default_factory=list)
    results: list[tuple[Record, list[Record]]] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    import_id: int | None = None


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--wire", metavar="ID|LABEL", help="The wire, strand or bar tested. A new label creates it.")
@click.option(
    "--kind", type=click.Choice(["wire", "strand", "bar"]), default="wire", show_default=True, help="Of a new label."
)
@click.option("--specimen", type=int, metavar="ID", help="An existing specimen, instead of --wire.")
@click.option("--area", help='Cross-section, in --units or with its own unit: "0.153 in2".')
@click.option("--gauge-length", help='Extensometer gauge length, in --units or with its own unit: "24 in".')
@click.option("--load-column", help="Heading of the load column, if it is not recognised.")
@click.option("--strain-column", help="Heading of the strain column.")
@click.option("--extension-column", help="Heading of the extension column.")
@click.option("--field", "extra", multiple=True, metavar="NAME=VALUE", help="Any other field of POST curves/.")
@click.option("--units", type=click.Choice(list(SYSTEMS)), default="si", show_default=True, help="Options and results.")
@click.option("--url", envvar="TENDONBASE_URL", show_envvar=True, help="The server. Default: the local instance.")
@click.option("--token", envvar="TENDONBASE_TOKEN", show_envvar=True, help="Default: the local instance's admin token.")
@data_option
@click.option(
    "--timeout", type=click.FloatRange(0), default=120, show_default=True, help="Seconds to wait for a curve."
)
def upload(
    files: tuple[Path, ...],
    wire: str | None,
    kind: str,
    extra: tuple[str, ...],
    units: str,
    url: str | None,
    token: str | None,
    data: Path | None,
    timeout: float,
    **given: str | int | None,
) -> None:
    """Upload tensile test files, or zips of them, and show their properties and fitted constants.

    A file that is refused does not stop the others, but makes the exit status 1.
    """
    if (wire is None) == (given["specimen"] is None):
        raise click.UsageError("Say what was tested: give either --wire (an id or a label) or --specimen.")
    if not all("=" in pair for pair in extra):
        raise click.BadParameter("Write it as NAME=VALUE.", param_hint="--field")
    fields = dict(pair.split("=", 1) for pair in extra)
    fields |= {name: str(value) for name, value in given.items() if value is not None}

    uploads = [Upload(path) for path in files]
    client = Client.connect(url, token, data, units)
    columns = TextColumn("{task.description}"), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    console = Console(stderr=True)
    created = False
    with (
        closing(client.http),
        Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar,
    ):
        if wire is not None:
            fields["wire"], created = _wire_id(client, wire.strip(), kind)
        for item in bar.track(uploads, description="Uploading"):
            _send(client, item, fields)
        uploads = [part for item in uploads for part in _unpacked(client, item, bar, timeout)]
        curves = [(item, curve_id) for item in uploads for curve_id in item.curve_ids]
        if created and not curves:
            with suppress(ApiError):
                client.request("DELETE", f"wires/{fields['wire']}/")
                created = False
        _collect_all(client, curves, bar, timeout)

    if created:
        say(f'Created the {kind} "{wire}" with id {fields["wire"]}.')
    for item in uploads:
        for curve, fits in item.results:
            show_curve(f"{item.path}: curve {curve['id']}, specimen {curve['specimen']}", curve, fits, SYSTEMS[units])
        for error in item.errors:
            say(f"Error: {item.path}: {error}", "red", stderr=True)
    if any(item.errors for item in uploads):
        raise SystemExit(1)


def _wire_id(client: Client, wire: str, kind: str) -> tuple[str, bool]:
    """The id for an id or a label, and whether the wire had to be created."""
    if not wire:
        raise ApiError("--wire is empty. Give an id or a label.")
    is_number = wire.isascii() and wire.isdigit()
    matches = {str(found["id"]) for found in client.find("wires/", label=wire) if found["label"] == wire}
    if is_number:
        try:
            return str(client.get(f"wires/{wire}/")["id"]), False
        except ApiError as error:
            if error.status != 404:
                raise
    if len(matches) > 1:
        raise ApiError(f'Several wires are labelled "{wire}". Give one of their ids: {", ".join(sorted(matches))}.')
    if matches:
        return matches.pop(), False
    if is_number:  # More likely a mistyped id than a new label.
        raise ApiError(f"There is no wire with the id or label {wire}. A bare number never makes a new one.")
    return str(client.request("POST", "wires/", json={"label": wire, "kind": kind})["id"]), True


def _send(client: Client, item: Upload, fields: dict[str, str]) -> None:
    try:
        file = (printable(item.path.name), item.path.read_bytes())
        answer = client.request("POST", "curves/", data=fields, files={"file": file})
    except OSError as error:
        item.errors.append(f"Cannot read it: {error.strerror}.")
    except ApiError as error:
        item.errors.append(error.message)
    else:
        item.curve_ids = [curve["id"] for curve in answer["curves"]]
        item.import_id = answer.get("curve_import", {}).get("id")


def _unpacked(client: Client, item: Upload, bar: Progress, timeout_s: float) -> list[Upload]:
    """A zip's files, once the worker has read them. Any other upload stands for itself."""
    if item.import_id is None:
        return [item]
    path, task, read = f"curve-imports/{item.import_id}/", bar.add_task("Reading a zip"), 0
    deadline = time.monotonic() + timeout_s
    while (job := client.get(path))["status"] in ("queued", "running") and time.monotonic() < deadline:
        if (count := sum(job["progress"][name] for name in ("stored", "already_stored", "refused"))) > read:
            read, deadline = count, time.monotonic() + timeout_s
        bar.update(task, completed=read, total=job["file_count"])
        time.sleep(POLL_S)
    bar.remove_task(task)
    if job["status"] != "done":
        item.errors.append(f"Import {job['id']} is {job['status']}. {job['error']}".strip())
    return [item] + [
        Upload(Path(f"{item.path}/{file['name']}"), file["curves"], errors=[p["detail"] for p in file["problems"]])
        for file in client.find(f"{path}files/")
    ]


def _collect_all(client: Client, curves: list[tuple[Upload, int]], bar: Progress, timeout_s: float) -> None:
    """The time allowed starts again with each finished curve, so a stopped worker is waited for only once."""
    deadline = time.monotonic() + timeout_s
    for item, curve_id in bar.track(curves, description="Fitting"):
        try:
            curve = client.get(f"curves/{curve_id}/")
            while curve["status"] in ("queued", "running") and time.monotonic() < deadline:
                time.sleep(POLL_S)
                curve = client.get(f"curves/{curve_id}/")
            if curve["status"] in ("queued", "running"):
                item.errors.append(
                    f"Curve {curve_id} is stored, but still {curve['status']} after {timeout_s:g} s. "
                    f"See {client.url}/api/v1/health/, and run this command again for the results."
                )
                continue
            deadline = time.monotonic() + timeout_s
            if curve["status"] == "done":
                fits = sorted(client.find("fits/", curve=curve_id), key=lambda fit: fit["id"])
                item.results.append((curve, fits))
            else:
                item.errors.append(f"Curve {curve_id} is stored, but could not be analysed: {error_text(curve)}")
        except ApiError as error:
            item.errors.append(f"Curve {curve_id} is stored, but its results could not be read: {error.message}")

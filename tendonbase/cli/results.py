"""A curve's properties, fits and warnings as terminal tables."""

from rich import box
from rich.console import Console
from rich.table import Table

from tendonbase.cli.client import Record
from tendonbase.cli.terminal import plain, say
from tendonbase.units import UnitSystem

STRESSES = {
    "modulus": "Modulus",
    "stress_at_1_percent": "Stress at 1 % strain",
    "stress_at_1_5_percent": "Stress at 1.5 % strain",
    "proof_stress_0_1": "Proof stress, 0.1 %",
    "proof_stress_0_2": "Proof stress, 0.2 %",
    "tensile_strength": "Tensile strength",
}
STRAINS = {"strain_at_max_load": "Strain at maximum load", "elongation": "Elongation"}
UNKNOWN = "not found"


def show_curve(title: str, curve: Record, fits: list[Record], units: UnitSystem) -> None:
    console = Console()
    say(f"\n{title}", "bold")
    console.print(_properties(curve.get("properties") or {}, units))
    if fits:
        console.print(_fits(fits, units))
    notes = [warning["detail"] for warning in curve.get("warnings") or []]
    for fit in fits:
        if fit.get("error"):
            notes.append(f"{_name(fit)}: {error_text(fit)}")
        notes += [f"{_name(fit)}: {warning['detail']}" for warning in fit.get("warnings") or []]
    for note in notes:
        say(f"Warning: {note}", "yellow")


def error_text(record: Record) -> str:
    return record["error"] or "no reason was given."


def _properties(properties: Record, units: UnitSystem) -> Table:
    table = Table("Property", "Value", "Unit", box=box.SIMPLE_HEAD)
    table.columns[1].justify = "right"
    for name, label in (STRESSES | STRAINS).items():
        if (value := properties.get(name)) is None:
            table.add_row(label, UNKNOWN, "")
        elif name in STRAINS:
            table.add_row(label, f"{100 * value:.2f}", "%")
        else:
            table.add_row(label, f"{value:,.0f}" if name == "modulus" else f"{value:,.1f}", units.label("stress"))
    return table


def _fits(fits: list[Record], units: UnitSystem) -> Table:
    table = Table(box=box.SIMPLE_HEAD)
    # Folded, because an ellipsis would cut digits off in a narrow terminal.
    for heading in ("Fit", "Max. error", f"Constants (stresses in {units.label('stress')})"):
        table.add_column(heading, overflow="fold")
    for fit in fits:
        constants = (fit.get("constants") or {}).items()
        listed = "  ".join(f"{name}={value:.6g}" for name, value in constants if isinstance(value, int | float))
        error = fit.get("max_error_percent")
        table.add_row(plain(_name(fit)), "" if error is None else f"{error:.2f} %", plain(listed or "not possible"))
    return table


def _name(fit: Record) -> str:
    return f"{fit['model']}, {fit['method']}".replace("_", " ")

"""One look for every plot, and one way to turn a figure into a file."""

import io
import threading
import warnings
from collections.abc import Callable

import matplotlib
from cycler import cycler
from django.http import HttpResponse
from matplotlib.figure import Figure

from api.base.downloads import MEDIA_TYPES, download
from tendonbase.units import Dimension, UnitSystem

INK, FAINT = "#1f2933", "#b4bcc4"
# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")

matplotlib.rcParams.update(
    {
        # Labels are users' text: a dollar sign is a dollar sign. Log axes therefore need a plain formatter.
        "text.parse_math": False,
        "svg.fonttype": "none",
        "svg.hashsalt": "tendonbase",
        "font.size": 9,
        "axes.prop_cycle": cycler(color=COLOURS),
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlelocation": "left",
        "axes.formatter.useoffset": False,
        "grid.color": "#e8ebee",
        "legend.frameon": False,
        "lines.linewidth": 1.3,
    }
)
warnings.filterwarnings("ignore", "Glyph .* missing from")
# Matplotlib is not thread-safe.
_drawing = threading.Lock()

Drawing = Callable[[Figure], None]


def axis_label(name: str, dimension: Dimension | None, system: UnitSystem) -> str:
    return f"{name} ({system.label(dimension)})" if dimension else name


def short(text: str, length: int = 40) -> str:
    """A user's text on one line, without the control characters that XML forbids."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return text if len(text) <= length else f"{text[: length - 1]}…"


def render(draw: Drawing, format: str, size: tuple[float, float] = (8, 5.5)) -> bytes:
    content = io.BytesIO()
    with _drawing:
        figure = Figure(figsize=size, layout="constrained")
        draw(figure)
        # No date, so that an unchanged plot keeps its ETag.
        figure.savefig(content, format=format, dpi=140, metadata={"Date": None} if format == "svg" else None)
    return content.getvalue()


def plot_download(draw: Drawing, name: str, format: str, size: tuple[float, float] = (8, 5.5)) -> HttpResponse:
    return download(render(draw, format, size), f"{name}.{format}", MEDIA_TYPES[format], inline=True)

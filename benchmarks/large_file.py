"""Time and memory of the curve reader on synthetic files, and how soon each limit is refused.

Run from the repository's root: python -m benchmarks.large_file
"""

import contextlib
import io
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import xlsxwriter

from materials.readers import limits
from materials.readers.archives import Archive
from materials.readers.curves import read_curves
from tendonbase.notices import InputError

HEADINGS = "Time (s),Crosshead (mm),Load (kN),Strain (%),Stress (MPa)"


def curve_file(rows: int) -> bytes:
    strain = np.linspace(0, 0.06, rows)
    stress = strain * (6000 + 190_000 / (1 + (112 * strain) ** 8) ** (1 / 8))
    table = np.column_stack([strain * 2000, strain * 900 + stress / 400, stress * 0.0987, strain * 100, stress])
    file = io.BytesIO()
    np.savetxt(file, table, "%.6f", ",", header=HEADINGS, comments="")
    return file.getvalue()


def zipped(files: int, size: int) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for number in range(files):
            archive.writestr(f"{number}.csv", bytes(size))
    return file.getvalue()


def sparse_workbook() -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    return file.getvalue()


def long_workbook() -> bytes:
    """Nearly the most that a workbook may unpack to, with one stray cell in the last row."""
    row = '<row r="{0}">' + "".join(f'<c r="{column}{{0}}"><v>1234.5678</v></c>' for column in "ABCDEFG") + "</row>"
    rows = "".join(map(row.format, range(2, 900_000))) + '<row r="900000"><c r="Z900000"><v>1</v></c></row>'
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(sparse_workbook())) as book,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in book.namelist():
            is_sheet = name.endswith("sheet1.xml")
            new.writestr(name, f"<worksheet><sheetData>{rows}</sheetData></worksheet>" if is_sheet else book.read(name))
    return file.getvalue()


def read(content: bytes) -> object:
    return read_curves(content, "synthetic.csv")


def seconds(action: Callable[[bytes], object], content: bytes) -> float:
    """Processor time, which other work on the machine disturbs less."""
    start = time.process_time()
    action(content)
    return time.process_time() - start


def report_refusal(name: str, action: Callable[[bytes], object], content: bytes) -> None:
    start, outcome = time.process_time(), "accepted"
    try:
        action(content)
    except InputError as error:
        outcome = error.code
    print(f"{name}: {outcome} in {time.process_time() - start:.2f} s")


def report_large(path: Path) -> None:
    """In a fresh process, so that the peak is the reader's own. It includes the file's bytes."""
    elapsed = seconds(read, path.read_bytes())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    with contextlib.suppress(OSError):  # Linux counts the parent's peak in ru_maxrss.
        peak = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 2**10
    print(f"1,000,000 rows, {path.stat().st_size / 2**20:.0f} MiB: {elapsed:.2f} s, peak {peak:.0f} MiB")


def main() -> None:
    small = curve_file(1200)
    print(f"1,200 rows: {1000 * np.median([seconds(read, small) for _ in range(100)]):.1f} ms", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.csv")
        path.write_bytes(curve_file(1_000_000))
        subprocess.run([sys.executable, "-m", "benchmarks.large_file", path], check=True)
    report_refusal("Upload size", read, bytes(limits.MAX_UPLOAD_BYTES + 1))
    report_refusal("Rows", read, b"1,2\n" * (limits.MAX_ROWS + 1))
    report_refusal("Columns", read, b"1," * limits.MAX_COLUMNS + b"1\n")
    report_refusal("Cells", read, (b"1," * 99 + b"1\n") * (limits.MAX_CELLS // 100 + 1))
    report_refusal("Specimens", read, b"strain,stress (MPa)\n0,0\n0.005,980\n" * 100_000)
    report_refusal("Sparse workbook", read, sparse_workbook())
    report_refusal("Long workbook", read, long_workbook())
    report_refusal("Files in a zip", Archive, zipped(limits.MAX_ARCHIVE_FILES + 1, 1))
    report_refusal("Unpacked size", Archive, zipped(17, limits.MAX_UNPACKED_BYTES // 16))


if __name__ == "__main__":
    report_large(Path(sys.argv[1])) if sys.argv[1:] else main()

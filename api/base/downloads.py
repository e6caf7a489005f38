"""Answers that are files: originals, tables and plots."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers

from api.base.serializers import Strict

MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "svg": "image/svg+xml",
    "png": "image/png",
    "pdf": "application/pdf",
    "original": "application/octet-stream",
}
# A spreadsheet runs a cell that starts with one of these.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


class PlotQuery(Strict):
    format = serializers.ChoiceField(["svg", "png"], default="svg")


class TableQuery(Strict):
    format = serializers.ChoiceField(["csv", "xlsx"], default="csv")


def file_responses(*formats: str) -> dict[Any, Any]:
    """For extend_schema(responses=…)."""
    return {(200, MEDIA_TYPES[name]): OpenApiTypes.BINARY for name in formats}


def download(
    content: bytes, name: str, media_type: str = MEDIA_TYPES["original"], *, inline: bool = False
) -> HttpResponse:
    disposition = content_disposition_header(not inline, name) or ""
    return HttpResponse(content, content_type=media_type, headers={"Content-Disposition": disposition})


def table_download(
    name: str, headings: Sequence[str], rows: Iterable[Sequence[Any]], format: str = "csv"
) -> HttpResponse:
    """Numbers are written as numbers, and text stays text."""
    if format == "xlsx":
        return download(_workbook([headings, *rows]), f"{name}.xlsx", MEDIA_TYPES["xlsx"])
    text = io.StringIO()
    csv.writer(text).writerows([_inert(cell) for cell in row] for row in [headings, *rows])
    # Without the byte-order mark, Excel reads the file in the machine's own code page.
    return download(text.getvalue().encode("utf-8-sig"), f"{name}.csv", "text/csv; charset=utf-8")


def _inert(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell


def _workbook(rows: list[Sequence[Any]]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if isinstance(cell, int | float):
                    sheet.write(row, column, cell)
                elif cell is not None:
                    sheet.write_string(row, column, str(cell))
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(rows[0]), 16)
    return content.getvalue()

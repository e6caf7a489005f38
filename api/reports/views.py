from abc import ABC, abstractmethod
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import viewsets
from rest_framework.decorators import action

from api.base.downloads import MEDIA_TYPES, download, file_responses
from api.base.views import ReadViewSet, Route, require_done
from api.bounds.views import LowerBoundViewSet
from api.certificates.views import CERTS
from api.reports.blocks import Report
from api.reports.bounds import bound_report
from api.reports.certificates import cert_report
from api.reports.specimens import specimen_report
from api.specimens.views import SpecimenViewSet
from fits.models import Analysis
from fits.populations.staleness import check_stale


class ReportViewSet(Route, viewsets.GenericViewSet, ABC):
    """Adds report/ to the records of another area."""

    lookup_value_regex = ReadViewSet.lookup_value_regex

    def get_queryset(self) -> QuerySet:
        records: Any = super().get_queryset()
        return records.none() if getattr(self, "swagger_fake_view", False) else records.visible_to(self.request.user)

    @abstractmethod
    def compose(self, record: Any) -> Report: ...

    @extend_schema(responses=file_responses("pdf"))
    @action(detail=True)
    def report(self, request: Any, pk: str) -> HttpResponse:
        """A PDF to print: A4 in SI units, Letter in US units."""
        # Only a process that prints a report pays for loading reportlab.
        from api.reports.typesetting import typeset

        content = typeset(self.compose(self.get_object()), self.units)
        return download(content, f"{self.basename}-{pk}.pdf", MEDIA_TYPES["pdf"])


class CertReportViewSet(ReportViewSet):
    queryset = CERTS

    def compose(self, record: Any) -> Report:
        return cert_report(record, self.get_serializer_context())


class SpecimenReportViewSet(ReportViewSet):
    queryset = SpecimenViewSet.queryset

    def compose(self, record: Any) -> Report:
        return specimen_report(record, self.get_serializer_context())


class BoundReportViewSet(ReportViewSet):
    queryset = Analysis.objects.filter(kind=LowerBoundViewSet.kind)

    def compose(self, record: Any) -> Report:
        check_stale(require_done(record))
        return bound_report(record, self.get_serializer_context())

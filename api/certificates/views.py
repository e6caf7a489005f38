from dataclasses import asdict
from typing import Any

from django.db import transaction
from django.db.models import Prefetch
from django.http import HttpResponse
from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from api.base.access import require_owner
from api.base.downloads import TableQuery, file_responses, table_download
from api.base.originals import original
from api.base.views import EditViewSet, ReadViewSet, RecordViewSet, Route
from api.certificates import imports, results
from api.certificates.filters import CertFilter, DraftFilter, PackFilter
from api.certificates.serializers import CertSerializer, LonePackSerializer, incoming_certs
from api.certificates.tables import cert_table
from fits.certificates.heats import HeatHistory, compare_heats, packs_by_heat
from fits.certificates.importing import confirm_draft, discard_draft, import_certs, import_pdf
from fits.certificates.intake import Intake, take_in
from fits.certificates.packs import remove_pack
from fits.certificates.upkeep import lock_certs
from fits.methods.certificates import bed_elongation
from materials.models import SourceFile, User, Wire
from materials.models.certificates import CertDraft, MillCert, Pack
from materials.readers.certs import template_headings
from materials.readers.tables import is_pdf
from tendonbase.notices import InputError, Notice

MAX_EXPORTED_PACKS = 100_000
PACKS = Pack.objects.select_related("specimen")
CERTS = (
    MillCert.objects.select_related("wire__manufacturer", "manufacturer", "source", "formulas")
    .defer("source__content")
    .prefetch_related(Prefetch("packs", PACKS))
)


def _one_or_many(name: str, serializer_class: Any) -> PolymorphicProxySerializer:
    choices = [serializer_class, serializer_class(many=True)]
    return PolymorphicProxySerializer(name, choices, resource_type_field_name=None, many=False)


def _original(source: SourceFile | None, user: User) -> HttpResponse:
    if source is None:
        raise NotFound("The values were sent as JSON, so there is no file.")
    return original(source, user)


class OneWriter(ReadViewSet):
    """Takes the lock on the organization's certs before the row's, in the order that an import does."""

    def locked_object(self) -> Any:
        lock_certs(self.get_object().owner_id)
        return super().locked_object()

    def stored(self, intake: Intake) -> Response:
        """The certs as they were sent: one, or a list."""
        loaded = CERTS.in_bulk([cert.pk for cert in intake.certs])
        data = self.serialized(CertSerializer, [loaded[cert.pk] for cert in intake.certs], many=True)
        status = 201 if intake.created or intake.updated else 200
        return Response(data if isinstance(self.request.data, list) else data[0], status)


class CertViewSet(OneWriter, RecordViewSet):
    """Mill certs, each with its packs and their conformance."""

    queryset = CERTS
    serializer_class = CertSerializer
    filterset_class = CertFilter

    @extend_schema(
        request=_one_or_many("Certs", CertSerializer),
        responses=dict.fromkeys([200, 201], _one_or_many("StoredCerts", CertSerializer)),
    )
    def create(self, request: Any) -> Response:
        """One cert or a list, all or nothing. New packs join their cert; if nothing is new, the answer is a 200."""
        incoming = incoming_certs(self, CertSerializer)
        owners = {cert.fields["wire"].organization_id for cert in incoming}
        if len(owners | {named.pk for cert in incoming if (named := cert.fields.pop("organization", None))}) > 1:
            raise InputError("foreign_record", "The certs and their wires must be of one organization.", "wire")
        return self.stored(take_in(organization_id=owners.pop(), incoming=incoming))

    @extend_schema(
        request=imports.CertImportSerializer, responses=dict.fromkeys([200, 201], imports.CertImportResultSerializer)
    )
    @action(detail=False, methods=["post"], url_path="import", parser_classes=[MultiPartParser])
    def import_file(self, request: Any) -> Response:
        """All or nothing. A PDF gives a `draft` to confirm, and creates no cert."""
        upload = self.validated(imports.CertImportSerializer, request.data)
        dry_run = upload.pop("dry_run")
        result = {"created": [], "updated": [], "unchanged": [], "draft": None, "columns": [], "dry_run": dry_run}
        with transaction.atomic():
            importer = self._import_pdf if is_pdf(upload["content"]) else self._import_table
            data, new = importer(upload, result)
            transaction.set_rollback(dry_run)
        return Response(data, 201 if new and not dry_run else 200)

    def _import_pdf(self, upload: dict[str, Any], result: dict[str, Any]) -> tuple[Any, bool]:
        draft, new = import_pdf(**upload)
        confirmed = CERTS.filter(pk__in=draft.mill_certs).order_by("pk")
        waiting = [Notice("unconfirmed", "No cert is stored until the draft is checked and confirmed.")]
        result |= {"draft": draft, "unchanged": confirmed, "warnings": [] if confirmed else draft.warnings + waiting}
        data = self.serialized(imports.CertImportResultSerializer, result)
        if new and result["dry_run"]:
            data["draft"]["id"] = None
        return data, new

    def _import_table(self, upload: dict[str, Any], result: dict[str, Any]) -> tuple[Any, bool]:
        intake, readings = import_certs(**upload)
        outcome = {cert.pk: "created" for cert in intake.created} | {cert.pk: "updated" for cert in intake.updated}
        for cert in CERTS.filter(pk__in=[cert.pk for cert in intake.certs]).order_by("pk"):
            result[outcome.get(cert.pk, "unchanged")].append(cert)
        result["columns"] = list(dict.fromkeys(column for reading in readings for column in reading.columns))
        made = [
            Notice(f"{each._meta.model_name}_made", f'"{each}" is a new {each._meta.model_name}.')
            for each in intake.made
        ]
        result["warnings"] = [*made, *dict.fromkeys(notice for each in readings for notice in each.warnings)][:200]
        data = self.serialized(imports.CertImportResultSerializer, result)
        if result["dry_run"]:
            _forget_ids(data, intake)
        return data, bool(outcome)

    @extend_schema(responses=file_responses("csv", "xlsx"))
    @action(detail=False, query_serializer=TableQuery)
    def template(self, request: Any) -> HttpResponse:
        """The headings of a table to fill in, in the request's units."""
        headings = template_headings(self.units.name)
        return table_download("mill-cert-template", headings, [], self.query["format"])

    @extend_schema(responses=file_responses("csv", "xlsx"), filters=True)
    @action(detail=False, query_serializer=TableQuery, filtered=True)
    def export(self, request: Any) -> HttpResponse:
        """A row for each pack of the certs that the filters select."""
        certs = self.filter_queryset(self.get_queryset()).order_by("pk")
        if (count := Pack.objects.filter(cert__in=certs).count()) > MAX_EXPORTED_PACKS:
            raise InputError(
                "too_large", f"{count:,} packs match; an export takes {MAX_EXPORTED_PACKS:,}. Filter them."
            )
        return table_download("mill-certs", *cert_table(certs.iterator(500), self.units), self.query["format"])

    @extend_schema(responses=file_responses("original"))
    @action(detail=True)
    def file(self, request: Any, pk: str) -> HttpResponse:
        """The document that the cert was first read from, byte for byte."""
        return _original(self.get_object().source, request.user)

    @extend_schema(responses=results.ComparisonSerializer)
    @action(detail=True)
    def comparison(self, request: Any, pk: str) -> Response:
        """Each heat against the tests of that wire and heat that were not made by the mill."""
        heats = [asdict(heat) for heat in compare_heats(self.get_object(), request.user)]
        return Response(self.serialized(results.ComparisonSerializer, {"heats": heats}))

    @extend_schema(responses=results.HeatHistorySerializer)
    @action(detail=True, url_path="heat-history")
    def heat_history(self, request: Any, pk: str) -> Response:
        """Each heat against the manufacturer's other heats of this wire."""
        cert = self.get_object()
        history, heats = HeatHistory([cert], request.user), []
        for first, *_ in packs_by_heat(cert).values():
            standings = history.of(cert, first.heat)
            known = [standing.outside for standing in standings.values() if standing.lower is not None]
            properties = [{"property": name, **vars(standing)} for name, standing in standings.items()]
            heats.append(
                {"heat": first.heat, "outside_history": any(known) if known else None, "properties": properties}
            )
        return Response(self.serialized(results.HeatHistorySerializer, {"heats": heats}))

    def get_paginated_response(self, data: Any) -> Response:
        if self.action == "history":
            self._add_pack_changes(data)
        return super().get_paginated_response(data)

    def _add_pack_changes(self, entries: list[dict[str, Any]]) -> None:
        versions = MillCert.history.filter(pk__in=[entry["id"] for entry in entries])
        stored, context = dict(versions.values_list("pk", "pack_changes")), self.get_serializer_context()
        for entry in entries:
            for change in stored[entry["id"]]:
                ends = {
                    end: imports.value_in_units(change["field"], change[end], context) for end in ("before", "after")
                }
                entry["changes"].append({"field": f"packs.{change['pack']}.{change['field']}", **ends})


def _forget_ids(data: dict[str, Any], intake: Intake) -> None:
    """What a dry run made is gone, and its ids would lead nowhere."""
    made = {("wire" if isinstance(each, Wire) else "manufacturer", each.pk) for each in intake.made}
    packs = {pack.pk for pack in intake.packs}
    for cert in (*data["created"], *data["updated"]):
        cert.update({name: None for name in ("wire", "manufacturer") if (name, cert[name]) in made})
        for pack in (pack for pack in cert["packs"] if pack["id"] in packs):
            pack.update(id=None, specimen=None)
    for cert in data["created"]:
        cert["id"] = None


class PackViewSet(OneWriter, EditViewSet):
    """The packs of all certs, to find one by its tag or to correct one. A cert's route adds packs."""

    queryset = PACKS.prefetch_related(Prefetch("cert", MillCert.objects.select_related("wire", "formulas")))
    serializer_class = LonePackSerializer
    filterset_class = PackFilter

    def perform_destroy(self, record: Any) -> None:
        remove_pack(record)

    @extend_schema(responses=file_responses("original"))
    @action(detail=True)
    def file(self, request: Any, pk: str) -> HttpResponse:
        """The document that this pack was read from, which may be a later one than its cert's."""
        pack = self.get_object()
        require_owner(request.user, pack, "read a pack's file")
        return _original(pack.source or pack.cert.source, request.user)


class DraftViewSet(OneWriter, mixins.DestroyModelMixin):
    """What was read from PDFs. Nothing here enters a statistic until it is confirmed."""

    queryset = CertDraft.objects.select_related("source").defer("source__content")
    serializer_class = imports.DraftSerializer
    filterset_class = DraftFilter

    def perform_destroy(self, instance: Any) -> None:
        discard_draft(instance)

    @extend_schema(responses=file_responses("original"))
    @action(detail=True)
    def file(self, request: Any, pk: str) -> HttpResponse:
        """The PDF, byte for byte."""
        return _original(self.get_object().source, request.user)

    @extend_schema(
        request=_one_or_many("ConfirmedCerts", imports.ConfirmedCertSerializer),
        responses=dict.fromkeys([200, 201], _one_or_many("StoredCerts", CertSerializer)),
    )
    @action(detail=True, methods=["post"])
    def confirm(self, request: Any, pk: str) -> Response:
        """Store the corrected cert, or a list of them, with the PDF as its file."""
        with transaction.atomic():
            draft = self.locked_object()
            intake = confirm_draft(draft=draft, incoming=incoming_certs(self, imports.ConfirmedCertSerializer))
        return self.stored(intake)


class BedElongationView(Route):
    stores_nothing = True
    serializer_class = results.BedSerializer

    @extend_schema(responses=results.BedElongationSerializer)
    def post(self, request: Any) -> Response:
        """PL/AE with the pack's own area and modulus. Seating, slip and temperature are not included."""
        asked = self.validated(results.BedSerializer, request.data)
        values = asked.pop("pack").values()
        return Response(
            self.serialized(results.BedElongationSerializer, values | vars(bed_elongation(values, **asked)))
        )

"""What there is, what came in lately and what is still to do."""

from typing import Any

from django.db.models import F, Min
from rest_framework import serializers
from rest_framework.response import Response

from api.base.views import Route
from fits.models import Analysis, Fit, Reduction, Status
from fits.models.imports import CurveImport
from fits.models.jobs import UNFINISHED
from materials.models import Curve, Specimen, User, Wire
from materials.models.certificates import CertDraft, MillCert
from materials.models.relaxation import RelaxationTest

LISTED = 10
COUNTED: dict[str, Any] = {
    "wires": Wire,
    "mill_certs": MillCert,
    "specimens": Specimen,
    "curves": Curve,
    "relaxation_tests": RelaxationTest,
}
JOBS: dict[str, Any] = {"zips": CurveImport, "curves": Reduction, "fits": Fit, "analyses": Analysis}


class RecordCountsSerializer(serializers.Serializer):
    def get_fields(self) -> dict[str, serializers.Field]:
        return {name: serializers.IntegerField() for name in COUNTED}


class PendingCountsSerializer(serializers.Serializer):
    def get_fields(self) -> dict[str, serializers.Field]:
        return {name: serializers.IntegerField() for name in JOBS}


class RecentUploadSerializer(serializers.Serializer):
    name = serializers.CharField()
    kind = serializers.ChoiceField(["curve", "mill_cert", "draft", "zip", "relaxation_test"])
    record = serializers.IntegerField(help_text="The id of a record made from it; for a curve, of its specimen.")
    created_at = serializers.DateTimeField(source="at")


class WaitingDraftSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    name = serializers.CharField()


class FailedCurveSerializer(serializers.Serializer):
    specimen = serializers.IntegerField(source="id")
    label = serializers.CharField()  # type: ignore[assignment]
    error = serializers.CharField()


class OverviewSerializer(serializers.Serializer):
    counts = RecordCountsSerializer(help_text="Of all that you may see. The other parts are your organization's.")
    pending = PendingCountsSerializer(help_text="Queued or running.")
    recent_uploads = RecentUploadSerializer(many=True)
    drafts = WaitingDraftSerializer(many=True, help_text="PDFs that wait to be confirmed.")
    failed_curves = FailedCurveSerializer(many=True, help_text="Of specimens that are not excluded.")


def _waiting_drafts(user: User) -> Any:
    return CertDraft.objects.owned_by(user).filter(confirmed_at=None)


def _recent_uploads(user: User) -> list[dict[str, Any]]:
    """One entry a file, however many records it made."""
    # The records, the lookup of their file, and the id to name.
    kinds = {
        "curve": (Curve.objects.owned_by(user).filter(specimen__pack=None), "source", "specimen"),
        "mill_cert": (MillCert.objects.owned_by(user), "source", "pk"),
        "draft": (_waiting_drafts(user), "source", "pk"),
        "zip": (CurveImport.objects.owned_by(user), "source", "pk"),
        "relaxation_test": (RelaxationTest.objects.owned_by(user), "files__source", "pk"),
    }
    uploads = []
    for kind, (records, file, record) in kinds.items():
        files = records.values(key=F(f"{file}__id"), name=F(f"{file}__name"), at=F(f"{file}__created_at"))
        newest = files.filter(key__isnull=False).annotate(record=Min(record)).order_by("-key")[:LISTED]
        uploads += [{"kind": kind, **upload} for upload in newest]
    return sorted(uploads, key=lambda upload: upload["at"], reverse=True)[:LISTED]


class OverviewView(Route):
    serializer_class = OverviewSerializer

    def get(self, request: Any) -> Response:
        """Counts of records, work in progress, and the ten newest uploads, waiting drafts and failed curves."""
        user = request.user
        failed = Specimen.objects.owned_by(user).filter(excluded=False, curve__reduction__status=Status.FAILED)
        overview = {
            "counts": {name: model.objects.visible_to(user).count() for name, model in COUNTED.items()},
            "pending": {name: model.objects.owned_by(user).filter(UNFINISHED).count() for name, model in JOBS.items()},
            "recent_uploads": _recent_uploads(user),
            "drafts": _waiting_drafts(user).order_by("-pk").values("id", name=F("source__name"))[:LISTED],
            "failed_curves": failed.order_by("-pk").values("id", "label", error=F("curve__reduction__error"))[:LISTED],
        }
        return Response(self.serialized(OverviewSerializer, overview))

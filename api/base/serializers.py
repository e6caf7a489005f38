"""Serializers that refuse unknown fields and write through the record services."""

from collections.abc import Mapping
from datetime import UTC
from typing import Any

from django.db import models
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from api.base.access import is_owner
from api.base.errors import details_of
from api.base.fields import Id, Number, Own, Units, unit_system, unknown_names
from fits.records import save_record
from materials.models import Organization
from materials.models.base import OwnedRecord
from tendonbase.notices import InputError

OWNED_FIELDS = ["organization", "shared", "shared_with", "created_at", "updated_at"]
JOB_FIELDS = ["status", "error", "error_code", "warnings", "method_version"]


class Strict(serializers.Serializer):
    """An unknown field is an error. Read-only ones may be sent back, so that what was read can be written."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            if errors := unknown_names(data, self.fields, "field"):
                raise ValidationError(errors)
            self._check_units(data)
        return super().to_internal_value(data)

    def run_validation(self, data: Any = serializers.empty) -> Any:
        try:
            return super().run_validation(data)
        except InputError as error:
            raise ValidationError(details_of(error)) from error

    def _check_units(self, data: Mapping[str, Any]) -> None:
        if "units" in data and isinstance(self.fields["units"], Units):
            stated = data["units"].get("system") if isinstance(data["units"], Mapping) else data["units"]
            if stated != (system := unit_system(self.context).name):
                detail = (
                    f"The body states other units than the request's ({system}). Set them with ?units=si or ?units=us."
                )
                raise ValidationError({"units": [detail]}, "units_differ")


class NoticeSerializer(serializers.Serializer):
    code = serializers.CharField()
    detail = serializers.CharField()


def warnings_field(**kwargs: Any) -> Any:
    return NoticeSerializer(many=True, read_only=True, **kwargs)


class _UtcDateTime(serializers.DateTimeField):
    # Looking up the current zone, which is always this one, takes a twentieth of a page's time.
    timezone = UTC


class RecordSerializer(Strict, serializers.ModelSerializer):
    Meta: Any
    serializer_related_field = Own
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.FloatField: Number,
        models.DateTimeField: _UtcDateTime,
    }

    def get_validators(self) -> list[Any]:
        # The database holds the constraints, and saving reports them.
        return []

    def create(self, validated_data: dict[str, Any]) -> Any:
        return self.update(self.Meta.model(), validated_data)

    def update(self, instance: Any, validated_data: dict[str, Any]) -> Any:
        for name, value in validated_data.items():
            setattr(instance, name, value)
        if isinstance(instance, OwnedRecord) and instance.organization_id is None:
            parents = [parent for name in instance.described_by if (parent := getattr(instance, name))]
            instance.organization_id = (parents[0] if parents else self.context["request"].user).organization_id
        save_record(instance)
        return instance


class OwnedSerializer(RecordSerializer):
    organization = Own(
        queryset=Organization.objects.all(), required=False, help_text="Only the site admin can name another."
    )
    shared_with = serializers.ListField(
        child=Id(), max_length=200, required=False, help_text="Ids of other organizations that may read it."
    )

    def to_representation(self, instance: Any) -> dict[str, Any]:
        data, user = super().to_representation(instance), self.context["request"].user
        if not is_owner(user, instance):
            # Whom else it is shared with is the owner's business.
            data["shared_with"] = [pk for pk in instance.shared_with if pk == user.organization_id]
        return data

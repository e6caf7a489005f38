"""A record's edits: who, when, before and after."""

from typing import Any

from rest_framework import serializers

from api.base.fields import Number, Units

_UNINTERESTING = {"id", "created_at", "updated_at"}


class ChangeSerializer(serializers.Serializer):
    field = serializers.CharField()
    before = serializers.JSONField(allow_null=True)
    after = serializers.JSONField(allow_null=True)


class EditSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    at = serializers.DateTimeField()
    user = serializers.CharField(allow_null=True, help_text="Null for the service itself.")
    action = serializers.ChoiceField(["created", "changed", "deleted"])
    changes = ChangeSerializer(many=True)
    units = Units()


def edits(versions: list[Any], serializer: Any) -> list[dict[str, Any]]:
    """One entry for each stored version, newest first, with values in the serializer's units."""
    numbers = _number_fields(serializer)
    oldest_before = versions[-1].prev_record if versions else None
    entries = []
    for version, earlier in zip(versions, [*versions[1:], oldest_before], strict=False):
        changes = []
        for column in version.tracked_fields:
            before, after = getattr(earlier, column.attname, None), getattr(version, column.attname)
            if before != after and column.name not in _UNINTERESTING and (earlier or after not in ("", [], {})):
                name, number = numbers.get(column.name, (column.name, None))
                if number:
                    before, after = number.to_representation(before), number.to_representation(after)
                changes.append({"field": name, "before": before, "after": after})
        entries.append(
            {
                "id": version.history_id,
                "at": version.history_date,
                "user": version.history_user and version.history_user.username,
                "action": version.get_history_type_display().lower(),
                "changes": changes,
            }
        )
    return entries


def _number_fields(serializer: serializers.Serializer, prefix: str = "") -> dict[str, tuple[str, Any]]:
    found: dict[str, tuple[str, Any]] = {}
    for name, field in serializer.fields.items():
        if isinstance(field, Number):
            found[str(field.source)] = (prefix + name, field)
        elif isinstance(field, serializers.Serializer) and field.source == "*":
            found |= _number_fields(field, f"{name}.")
    return found

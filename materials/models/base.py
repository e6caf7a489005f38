"""What every record has: an owner, a rule for who may see it, and time stamps."""

from functools import reduce
from typing import TYPE_CHECKING, Any, ClassVar, Self

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower

if TYPE_CHECKING:
    from materials.models.accounts import User


def ownership(user: "User", path: str = "") -> Q:
    return Q(**{f"{path}organization": user.organization_id})


def visibility(user: "User", path: str = "") -> Q:
    """The one privacy rule: a record is seen by its own organization and by those it is shared with."""
    return (
        ownership(user, path)
        | Q(**{f"{path}shared": True})
        | Q(**{f"{path}shared_with__contains": [user.organization_id]})
    )


def positive(*fields: str) -> Q:
    """A check constraint's condition. A null passes it."""
    return Q(*(Q(**{f"{field}__gt": 0}) for field in fields))


def index_where_known(field: str, name: str) -> models.Index:
    """For range filters. A row without the value costs nothing."""
    return models.Index(fields=[field], condition=Q(**{f"{field}__isnull": False}), name=name)


def named_once(kind: str) -> models.UniqueConstraint:
    """Within an organization, in any letter case."""
    message = f"The organization has a {kind} of this name."
    return models.UniqueConstraint("organization", Lower("name"), name=f"{kind}_name", violation_error_message=message)


class RecordQuerySet(models.QuerySet):
    model: Any

    def visible_to(self, user: "User") -> Self:
        return self.all() if user.is_superuser else self.filter(self.model.seen_by(user))

    def owned_by(self, user: "User") -> Self:
        return self.all() if user.is_superuser else self.filter(ownership(user, self.model.owner_path))


class Record(models.Model):
    # The lookup that leads to the record whose owner and sharing this one follows, such as "specimen__".
    owner_path: ClassVar[str] = ""

    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True, db_index=True)

    objects: ClassVar[Any] = RecordQuerySet.as_manager()

    class Meta:
        abstract = True

    @classmethod
    def seen_by(cls, user: "User") -> Q:
        return visibility(user, cls.owner_path)

    @property
    def owner_id(self) -> int:
        """The id of the organization that may change this record."""
        owner: Any = reduce(getattr, self.owner_path.split("__")[:-1], self)
        return owner.organization_id

    def prepare(self, changed: set[str]) -> None:
        """Derive fields and check them against each other before a save. Raises InputError."""


class OwnedRecord(Record):
    # Relations without which the record cannot be understood. They have its owner, and are shared along with it.
    described_by: ClassVar[tuple[str, ...]] = ()

    organization = models.ForeignKey("materials.Organization", models.PROTECT, related_name="+")
    shared = models.BooleanField(default=False, help_text="Every signed-in organization may read it.")
    shared_with = ArrayField(
        models.BigIntegerField(), default=list, blank=True, help_text="Ids of other organizations that may read it."
    )

    class Meta:
        abstract = True

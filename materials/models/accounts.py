"""Organizations, their people, and the tokens they sign in with."""

import hashlib
import secrets
from typing import Any, ClassVar

from django.contrib.auth.models import AbstractUser, UserManager
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from django.utils import timezone
from simple_history.models import HistoricalRecords

from materials.models.base import Record, RecordQuerySet, ownership


class Role(models.TextChoices):
    """Each may do all that the one before it may."""

    VIEWER = "viewer"
    EDITOR = "editor"
    ADMIN = "admin"


class Organization(Record):
    name = models.CharField(max_length=200)
    history = HistoricalRecords()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                Lower("name"), name="organization_name", violation_error_message="An organization has this name."
            )
        ]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def seen_by(cls, user: "User") -> Q:
        return Q(pk=user.organization_id)

    @property
    def owner_id(self) -> int:
        return self.pk


class MemberManager(UserManager.from_queryset(RecordQuerySet)):  # type: ignore[misc]
    pass


class User(AbstractUser, Record):
    organization = models.ForeignKey(Organization, models.PROTECT, related_name="users")
    role = models.CharField(max_length=10, choices=Role, default=Role.VIEWER)
    history = HistoricalRecords(excluded_fields=["password", "last_login"])

    objects: ClassVar[Any] = MemberManager()
    REQUIRED_FIELDS = ["organization_id"]

    class Meta:
        constraints = [models.CheckConstraint(condition=Q(role__in=Role.values), name="user_role")]

    @classmethod
    def seen_by(cls, user: "User") -> Q:
        return ownership(user)

    def has_role(self, role: str) -> bool:
        return self.is_superuser or Role.values.index(self.role) >= Role.values.index(role)

    def manages(self, other: "User") -> bool:
        """An organization's admin manages its people, but never a site admin: that would be a way up."""
        colleague = other.organization_id == self.organization_id and not other.is_superuser
        return self.is_superuser or (self.role == Role.ADMIN and colleague)


class Token(Record):
    """Only a digest is stored. The secret is 256 random bits, so a fast hash is enough."""

    owner_path = "user__"

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=200, blank=True)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    read_only = models.BooleanField(default=False, help_text="Reads and calculates, but stores nothing.")
    expires_at = models.DateTimeField(null=True, blank=True)
    revoked = models.BooleanField(default=False)
    history = HistoricalRecords(excluded_fields=["digest"])

    def __str__(self) -> str:
        return self.name or f"Token {self.pk}"

    @classmethod
    def seen_by(cls, user: User) -> Q:
        if user.has_role(Role.ADMIN):
            return ownership(user, cls.owner_path) & Q(user__is_superuser=False)
        return Q(user=user)

    @staticmethod
    def digest_of(secret: str) -> str:
        return hashlib.sha256(secret.encode()).hexdigest()

    def new_secret(self) -> str:
        """It cannot be had again."""
        secret = f"tb_{secrets.token_hex(32)}"
        self.digest = self.digest_of(secret)
        return secret

    @classmethod
    def issue(cls, **fields: Any) -> tuple["Token", str]:
        token = cls(**fields)
        secret = token.new_secret()
        token.save()
        return token, secret

    @classmethod
    def valid(cls, secret: str) -> "Token | None":
        live = cls.objects.filter(revoked=False, user__is_active=True).exclude(expires_at__lte=timezone.now())
        return live.select_related("user").filter(digest=cls.digest_of(secret)).first()

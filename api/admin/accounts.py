from typing import Any

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.http import HttpRequest
from simple_history.admin import SimpleHistoryAdmin

from api.admin.base import RecordAdmin
from materials.models import Organization, Token, User


@admin.register(Organization)
class OrganizationAdmin(RecordAdmin):
    search_fields = ["name"]
    ordering = ["name"]


@admin.register(User)
class MemberAdmin(SimpleHistoryAdmin, UserAdmin):
    list_display = ["username", "organization", "role", "is_superuser", "is_active"]
    list_filter = ["role", "is_active"]
    filter_horizontal = ()
    add_fieldsets = [
        (None, {"fields": ["username", "organization", "role", "usable_password", "password1", "password2"]})
    ]
    fieldsets = [
        (None, {"fields": ["username", "password", "organization", "role", "is_active", "is_superuser"]}),
        ("Contact", {"fields": ["first_name", "last_name", "email"]}),
    ]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        # These pages show every organization's records, so they are for site admins alone.
        obj.is_staff = obj.is_superuser
        super().save_model(request, obj, form, change)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(Token)
class TokenAdmin(RecordAdmin):
    list_display = ["__str__", "user", "read_only", "expires_at", "revoked"]
    list_filter = ["revoked", "read_only"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["user", "revoked"] if obj and obj.revoked else ["user"] if obj else []

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if not change:
            self.message_user(request, f"The token, shown this once: {obj.new_secret()}")
        super().save_model(request, obj, form, change)

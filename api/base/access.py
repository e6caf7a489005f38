"""Who is calling, and what their role lets them do. What they may see is the queryset's rule."""

from typing import Any

from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.permissions import SAFE_METHODS, BasePermission

from materials.models import Token, User


class BearerAuthentication(TokenAuthentication):
    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        token = Token.valid(key)
        if token is None:
            raise AuthenticationFailed("The token is unknown, revoked or expired.")
        return token.user, token


class RolePermission(BasePermission):
    def has_permission(self, request: Any, view: Any) -> bool:
        if not request.user.is_authenticated:
            return False
        if _writes(request, view):
            if request.auth.read_only:
                raise PermissionDenied("This token is read-only.")
            if not request.user.has_role(view.write_role):
                raise PermissionDenied(f"This needs the {view.write_role} role; yours is {request.user.role}.")
        return True

    def has_object_permission(self, request: Any, view: Any, obj: Any) -> bool:
        if _writes(request, view):
            require_owner(request.user, obj, "change it")
        return True


def _writes(request: Any, view: Any) -> bool:
    return request.method not in SAFE_METHODS and not view.stores_nothing


def is_owner(user: User, record: Any) -> bool:
    return user.is_superuser or record.owner_id == user.organization_id


def require_owner(user: User, record: Any, deed: str) -> None:
    if not is_owner(user, record):
        raise PermissionDenied(f"This record is shared with you. Only its own organization can {deed}.")

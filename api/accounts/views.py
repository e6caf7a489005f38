from datetime import timedelta
from typing import Any

from django.contrib.auth import authenticate
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.response import Response

from api.accounts import serializers
from api.base.filters import Ids, RecordFilter, search_filter
from api.base.views import RecordViewSet, Route, TrackedViewSet
from fits.records import save_record
from materials.models import Organization, Role, Token, User
from tendonbase.notices import ConflictError

SIGN_IN_LASTS = timedelta(hours=12)


class OrganizationFilter(RecordFilter):
    class Meta:
        model = Organization
        fields = ["name"]


class OrganizationViewSet(RecordViewSet):
    """Your organization. The site admin sees them all, and makes new ones."""

    queryset = Organization.objects.all()
    serializer_class = serializers.OrganizationSerializer
    filterset_class = OrganizationFilter
    write_role = Role.ADMIN

    def check_permissions(self, request: Any) -> None:
        super().check_permissions(request)
        if self.action == "create" and not request.user.is_superuser:
            raise PermissionDenied("Only the site admin can make an organization.")


class UserFilter(RecordFilter):
    searched = ("username", "email", "first_name", "last_name")
    search = search_filter()
    organization = Ids()

    class Meta:
        model = User
        fields = ["username", "role", "is_active"]


class UserViewSet(RecordViewSet):
    """The members of your organization. DELETE deactivates, because the history of edits names its users."""

    queryset = User.objects.select_related("organization")
    serializer_class = serializers.UserSerializer
    filterset_class = UserFilter
    write_role = Role.ADMIN

    def perform_destroy(self, record: User) -> None:
        if record == self.request.user:
            raise ConflictError("own_account", "You cannot lock yourself out. Ask another admin.")
        self.get_serializer().update(record, {"is_active": False})


class TokenFilter(RecordFilter):
    user = Ids()

    class Meta:
        model = Token
        fields = ["read_only", "revoked"]


def _new_token(view: Route, **fields: Any) -> Response:
    token, secret = Token.issue(**fields)
    context = {**view.get_serializer_context(), "secret": secret}
    return Response(
        serializers.NewTokenSerializer(token, context=context).data, 201, headers={"Cache-Control": "no-store"}
    )


def _revoke(token: Token) -> None:
    token.revoked = True
    save_record(token)


class TokenViewSet(TrackedViewSet):
    """Your tokens; an admin sees the organization's. DELETE revokes."""

    queryset = Token.objects.select_related("user")
    serializer_class = serializers.TokenSerializer
    edit_serializer = serializers.TokenEditSerializer
    filterset_class = TokenFilter
    write_role = Role.VIEWER

    @extend_schema(responses={201: serializers.NewTokenSerializer})
    def create(self, request: Any) -> Response:
        return _new_token(self, **{"user": request.user, **self.validated(self.serializer_class, request.data)})

    def perform_destroy(self, record: Token) -> None:
        _revoke(record)


class SignInView(Route):
    authentication_classes = ()
    permission_classes = ()
    serializer_class = serializers.SignInSerializer

    @extend_schema(responses={201: serializers.NewTokenSerializer})
    def post(self, request: Any) -> Response:
        """Exchange a username and password for a token that lasts 12 hours."""
        user = authenticate(request._request, **self.validated(self.serializer_class, request.data))
        if user is None:
            raise AuthenticationFailed("The username or the password is wrong.")
        request.user = user
        return _new_token(self, user=user, name="Sign-in", expires_at=timezone.now() + SIGN_IN_LASTS)

    def get_authenticate_header(self, request: Any) -> str:
        return "Bearer"


class SignOutView(Route):
    write_role = Role.VIEWER

    @extend_schema(request=None, responses={204: None})
    def post(self, request: Any) -> Response:
        """Revoke the token that this request carries."""
        _revoke(request.auth)
        return Response(status=204)


class MeView(Route):
    serializer_class = serializers.UserSerializer

    def get(self, request: Any) -> Response:
        """The user whose token this is."""
        return Response(self.serialized(self.serializer_class, request.user))


class PasswordView(Route):
    serializer_class = serializers.PasswordChangeSerializer
    write_role = Role.VIEWER

    @extend_schema(responses={204: None})
    def post(self, request: Any) -> Response:
        """Change your own password."""
        request.user.set_password(self.validated(self.serializer_class, request.data)["new_password"])
        request.user.save(update_fields=["password", "updated_at"])
        return Response(status=204)

from typing import Any

from django.contrib.auth import authenticate
from django.contrib.auth.password_validation import validate_password
from django.utils import timezone
from rest_framework import serializers
from rest_framework.exceptions import PermissionDenied, ValidationError

from api.base.fields import Own
from api.base.serializers import RecordSerializer, Strict
from materials.models import Organization, Role, Token, User


class OrganizationSerializer(RecordSerializer):
    class Meta:
        model = Organization
        fields = ["id", "name", "created_at", "updated_at"]


class UserSerializer(RecordSerializer):
    organization = Own(queryset=Organization.objects.all(), required=False, help_text="By default, yours.")
    organization_name = serializers.CharField(source="organization.name", read_only=True)
    site_admin = serializers.BooleanField(source="is_superuser", read_only=True)
    password = serializers.CharField(
        write_only=True,
        required=False,
        max_length=200,
        trim_whitespace=False,
        validators=[validate_password],
        help_text="Without one, the user signs in with tokens only.",
    )

    class Meta:
        model = User
        fields = ["id", "username", "organization", "organization_name", "role", "site_admin", "is_active"]
        fields += ["email", "first_name", "last_name", "password", "created_at", "updated_at"]

    def update(self, instance: User, validated_data: dict[str, Any]) -> User:
        caller = self.context["request"].user
        if instance.pk is None:
            instance.organization_id = caller.organization_id
            instance.set_unusable_password()
        elif not caller.manages(instance):
            raise PermissionDenied("Only a site admin can change a site admin.")
        if instance.pk == caller.pk:
            if validated_data.get("is_active") is False:
                raise ValidationError({"is_active": ["You cannot lock yourself out. Ask another admin."]})
            if validated_data.get("role", Role.ADMIN) != Role.ADMIN:
                raise ValidationError({"role": ["You cannot give up your own role. Ask another admin."]})
        if password := validated_data.pop("password", None):
            instance.set_password(password)
        return super().update(instance, validated_data)


class PasswordChangeSerializer(Strict):
    old_password = serializers.CharField(max_length=200, trim_whitespace=False)
    new_password = serializers.CharField(max_length=200, trim_whitespace=False, validators=[validate_password])

    def validate_old_password(self, password: str) -> str:
        request = self.context["request"]
        if not authenticate(request, username=request.user.username, password=password):
            raise ValidationError("That is not your password.")
        return password


class TokenSerializer(RecordSerializer):
    user = Own(queryset=User.objects.all(), required=False, help_text="By default, you.")
    username = serializers.CharField(source="user.username", read_only=True)

    class Meta:
        model = Token
        fields = ["id", "user", "username", "name", "read_only", "expires_at", "revoked", "created_at", "updated_at"]
        read_only_fields = ["revoked"]

    def validate_user(self, user: User) -> User:
        caller = self.context["request"].user
        if user != caller and not caller.manages(user):
            raise PermissionDenied("Only that user's admin can make a token for them.")
        return user

    def validate_expires_at(self, instant: Any) -> Any:
        if instant and instant <= timezone.now():
            raise ValidationError("That time has passed.")
        return instant


class TokenEditSerializer(RecordSerializer):
    class Meta:
        model = Token
        fields = ["name", "revoked"]

    def validate_revoked(self, revoked: bool) -> bool:
        if not revoked and getattr(self.instance, "revoked", False):
            raise ValidationError("A revoked token stays revoked. Make a new one.")
        return revoked


class NewTokenSerializer(TokenSerializer):
    token = serializers.SerializerMethodField(help_text="Shown this once.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "token"]

    def get_token(self, token: Token) -> str:
        return self.context["secret"]


class SignInSerializer(Strict):
    username = serializers.CharField(max_length=150)
    password = serializers.CharField(max_length=200, trim_whitespace=False)

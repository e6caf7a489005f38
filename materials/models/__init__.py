from materials.models import certificates, mappings, relaxation  # noqa: F401
from materials.models.accounts import Organization, Role, Token, User
from materials.models.curves import Curve, SourceFile
from materials.models.specimens import Specimen
from materials.models.steel import Manufacturer, Wire

__all__ = ["Curve", "Manufacturer", "Organization", "Role", "SourceFile", "Specimen", "Token", "User", "Wire"]

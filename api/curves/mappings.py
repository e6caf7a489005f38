from api.base.filters import RecordFilter, search_filter
from api.base.serializers import OWNED_FIELDS, OwnedSerializer
from api.base.views import RecordViewSet
from api.curves.uploads import ReadOptionsSerializer
from materials.models.mappings import Mapping


class MappingSerializer(OwnedSerializer):
    options = ReadOptionsSerializer()

    class Meta:
        model = Mapping
        fields = ["id", "name", "options", *OWNED_FIELDS]


class MappingFilter(RecordFilter):
    searched = ("name",)
    search = search_filter()

    class Meta:
        model = Mapping
        fields = ["name"]


class MappingViewSet(RecordViewSet):
    """Reading options saved under a name. An upload names one as `mapping`; its own options win."""

    queryset = Mapping.objects.all()
    serializer_class = MappingSerializer
    filterset_class = MappingFilter

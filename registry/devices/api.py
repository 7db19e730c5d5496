"""The API for listing, registering and removing devices."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import mixins, permissions, serializers, status, viewsets
from rest_framework.response import Response

from registry.devices import registration
from registry.devices.columns import COLUMNS
from registry.devices.forms import FilterForm, RadioForm
from registry.devices.models import Radio


class ParticularsSerializer(serializers.ModelSerializer):
    contact_name = serializers.CharField(source="contact.name", default=None, allow_null=True)
    contact_address = serializers.CharField(source="contact.address", default=None, allow_null=True)
    contact_email = serializers.CharField(source="contact.email", default=None, allow_null=True)
    contact_phone = serializers.CharField(source="contact.phone", default=None, allow_null=True)

    class Meta:
        model = Radio
        fields = [each.name for each in COLUMNS]
        extra_kwargs = {each.name: {"required": each.required} for each in COLUMNS}


class RadioSerializer(ParticularsSerializer):
    reference = serializers.CharField(source="__str__")
    organisation = serializers.CharField()
    standing = serializers.CharField(help_text="registered, unconfirmed, refused, lapsed or removed")
    channels_in_use = serializers.ListField(child=serializers.IntegerField())

    class Meta(ParticularsSerializer.Meta):
        fields = [
            *("id", "reference", "organisation", "standing", "answered_at", "refusal", "channels_in_use"),
            *ParticularsSerializer.Meta.fields,
        ]


class OperatorsAndRegulators(permissions.IsAuthenticated):
    def has_permission(self, request: Any, view: Any) -> bool:
        user = request.user
        reads = request.method in permissions.SAFE_METHODS
        return user.is_authenticated and (user.is_operator or (reads and user.is_regulator))


@extend_schema_view(list=extend_schema(parameters=[*map(OpenApiParameter, FilterForm.base_fields)]))
class RadioViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet):
    """Registered devices (sections 9(E) and 9(F)). Posting a device again registers it again."""

    queryset = Radio.objects.none()
    serializer_class = RadioSerializer
    permission_classes = [OperatorsAndRegulators]
    lookup_value_regex = r"\d{1,18}"

    def get_queryset(self) -> Any:
        radios = Radio.objects.visible_to(self.request.user).select_related("organisation", "contact")  # type: ignore[arg-type]
        return FilterForm(self.request.query_params).narrow(radios) if self.action == "list" else radios

    @extend_schema(request=ParticularsSerializer, responses={201: RadioSerializer})
    def create(self, request: Any) -> Response:
        if not isinstance(given := request.data, dict) or any(
            isinstance(v, dict | list) for v in given.values()
        ):
            raise serializers.ValidationError({"detail": "Send one object of plain values."})
        form = RadioForm({name: "" if each is None else str(each) for name, each in given.items()}, {})
        faults = {name: [*map(str, errors)] for name, errors in form.errors.items()}
        if faults := faults | {name: ["There is no such field."] for name in given.keys() - form.fields}:
            raise serializers.ValidationError(faults)
        radio = registration.register(
            request.user.firm, form.cleaned_data, by=f"{request.user.name}, by the API"
        )
        return Response(RadioSerializer(radio).data, status=status.HTTP_201_CREATED)

    def destroy(self, request: Any, pk: str) -> Response:
        registration.remove(self.get_object(), by=f"{request.user.name}, by the API", why="Removed")
        return Response(status=status.HTTP_204_NO_CONTENT)

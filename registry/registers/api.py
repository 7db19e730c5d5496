"""The same API for every register, with fields made from its columns."""

from typing import Any, ClassVar

from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field, extend_schema_view
from rest_framework import permissions, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.response import Response

from portal.tables.exporting import as_record
from portal.tables.kinds import Choice, Column
from portal.tables.records import cell_text
from portal.throttling import Throttle
from registry.registers import changes
from registry.registers.forms import FilterForm, read_typed
from registry.registers.models import Version
from registry.registers.register import Register


class ColumnField(serializers.Field):
    column: ClassVar[Column]

    def to_internal_value(self, data: Any) -> Any:
        try:
            return read_typed(self.column, cell_text(data))
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from None

    def to_representation(self, value: Any) -> Any:
        return as_record([self.column], {self.column.name: value})[self.column.name]


def _field(column: Column) -> ColumnField:
    schema = column.kind.schema
    description = column.heading
    if isinstance(column.kind, Choice):
        values = list(column.kind.options)
        schema = {"type": {bool: "boolean", int: "integer"}.get(type(values[0]), "string")}
        description += f": {', '.join(str(each) for each in values)}"
    field = extend_schema_field(schema)(type("Field", (ColumnField,), {"column": column}))
    return field(required=column.required, allow_null=not column.required, help_text=description)


class EntrySerializer(serializers.Serializer):
    register: ClassVar[Register]

    id = serializers.IntegerField(read_only=True, help_text="Each version of an entry has its own.")
    added_in = serializers.IntegerField(read_only=True)
    retired_in = serializers.IntegerField(read_only=True, allow_null=True)
    standing = serializers.CharField(read_only=True, help_text="The status today.")

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        register = self.register
        blank = self.register.blank()
        if unknown := self.initial_data.keys() - self.fields.keys():
            raise serializers.ValidationError(dict.fromkeys(unknown, "There is no such field."))
        values = register.values_of(self.instance) if self.partial else blank
        values = values | {name: blank[name] if value is None else value for name, value in given.items()}
        if objections := dict(changes.objections(register, values)):
            raise serializers.ValidationError(objections)
        return values

    def save(self, **kwargs: Any) -> Any:
        by = self.context["request"].user
        self.instance = changes.save_entry(self.register, self.validated_data, replacing=self.instance, by=by)
        return self.instance


class VersionSerializer(serializers.ModelSerializer):
    class Meta:
        model = Version
        fields = ["number", "at", "added", "changed", "removed"]
        ref_name = "RegisterVersion"


class ReadersAndOwners(permissions.BasePermission):
    def has_permission(self, request: Any, view: Any) -> bool:
        may = (
            view.register.may_read if request.method in permissions.SAFE_METHODS else view.register.may_change
        )
        return may(request.user)


class EntryViewSet(viewsets.ModelViewSet):
    register: ClassVar[Register]
    permission_classes = [ReadersAndOwners]
    throttle_classes = [Throttle]
    filter_backends: list[Any] = []
    lookup_value_regex = r"\d{1,18}"

    def get_queryset(self) -> Any:
        if self.action != "list":
            return self.register.model.objects.all()
        filters = FilterForm(self.request.query_params, self.register)
        if not filters.is_valid():
            raise serializers.ValidationError(dict(filters.errors))
        return filters.entries()

    def perform_destroy(self, entry: Any) -> None:
        changes.remove_entry(self.register, entry, by=self.request.user)  # type: ignore[arg-type]

    @extend_schema(responses=VersionSerializer(many=True))
    @action(detail=False)
    def versions(self, request: Any) -> Response:
        found = Version.objects.filter(register=self.register.name).order_by("-number")
        return self.get_paginated_response(VersionSerializer(self.paginate_queryset(found), many=True).data)


def view_set(register: Register) -> type[EntryViewSet]:
    name = register.model.__name__
    fields = {column.name: _field(column) for column in register.columns}
    serializer = type(f"{name}Serializer", (EntrySerializer,), {"register": register, **fields})
    attributes = {
        "register": register,
        "serializer_class": serializer,
        "queryset": register.model.objects.none(),
    }
    parameters = [OpenApiParameter("version", int), *map(OpenApiParameter, ("q", *register.filters))]
    described = extend_schema_view(list=extend_schema(parameters=parameters))
    return described(type(f"{name}ViewSet", (EntryViewSet,), attributes | {"__doc__": f"{register.title}."}))

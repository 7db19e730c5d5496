"""The API for the channels at a place."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema, inline_serializer
from rest_framework import permissions, serializers, views
from rest_framework.response import Response

from portal.throttling import Throttle
from registry.availability import formats
from registry.availability import planner as planners
from registry.availability.forms import PlaceForm
from registry.catalogue import STATIONS


class ChannelSerializer(serializers.Serializer):
    channel = serializers.IntegerField()
    eirp_dbm = serializers.FloatField(allow_null=True, help_text="Null where the channel is not available.")
    density_dbm = serializers.FloatField(allow_null=True, help_text="EIRP in any 100 kHz.")
    conducted_dbm = serializers.FloatField(allow_null=True, help_text="For the gain that was given.")
    limited_by = serializers.CharField(help_text="cap, station, site, border, height or place")
    reason = serializers.CharField()


class AnswerSerializer(serializers.Serializer):
    question = serializers.DictField()
    channels = ChannelSerializer(many=True)
    rural = serializers.BooleanField()
    haat_m = serializers.IntegerField(allow_null=True)
    runs = inline_serializer(
        "Run",
        {
            "first": serializers.IntegerField(),
            "last": serializers.IntegerField(),
            "eirp_dbm": serializers.FloatField(),
        },
        many=True,
    )
    notes = serializers.ListField(child=serializers.CharField())
    model = serializers.CharField()
    terrain = serializers.CharField(allow_null=True)
    versions = serializers.DictField(child=serializers.IntegerField())
    stations_as_of = serializers.DateTimeField(allow_null=True)


class Channels(views.APIView):
    """The channels at a place, for planning (9(A)(vii)). Give `place`, or `latitude` and `longitude`."""

    permission_classes = [permissions.AllowAny]
    throttle_classes = [Throttle]

    @extend_schema(
        parameters=[
            *(OpenApiParameter(name, float) for name in ("latitude", "longitude")),
            *(
                OpenApiParameter(name, description=str(each.label or ""))
                for name, each in PlaceForm.base_fields.items()
            ),
        ],
        responses=AnswerSerializer,
    )
    def get(self, request: Any) -> Response:
        form = PlaceForm(request.query_params)
        planner = planners.current()
        if unknown := request.query_params.keys() - {*form.fields, "latitude", "longitude"}:
            raise serializers.ValidationError(dict.fromkeys(unknown, "There is no such parameter."))
        if not form.is_valid():
            raise serializers.ValidationError(
                {name: [*map(str, errors)] for name, errors in form.errors.items()}
            )
        record = formats.as_record(planner.ask(form.asked, anywhere=True).noting(*form.notes), planner)
        return Response(AnswerSerializer(record | {"stations_as_of": STATIONS.age().confirmed_at}).data)

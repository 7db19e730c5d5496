"""The API that other databases call: NBC's feed of the registers, and the exchange of protected sites."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, JsonResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status, views
from rest_framework.response import Response

from portal.errors import NotAllowed
from registry.administrators import compliance, feed, peers, service, signing
from registry.administrators.models import Administrator
from registry.administrators.signing import Record
from registry.availability import datasets

LINES = "application/x-ndjson"


def _stream(kind: str, header: Record, body: Iterable[Record]) -> StreamingHttpResponse:
    lines = signing.sealed(kind, {"at": timezone.now().isoformat(), **header}, body)
    return StreamingHttpResponse(lines, LINES, headers={"Cache-Control": "no-store"})


def _caller(request: Any) -> Administrator:
    found = request.user.administrators.first()
    if not (found and found.has_the_feed):
        raise NotAllowed(
            "The feed is for designated administrators, and applicants to whom NBC has opened it."
        )
    return found


class Feed(views.APIView):
    @extend_schema(
        parameters=[OpenApiParameter("since", description="The version held. Without it, a full snapshot.")],
        responses={(200, LINES): OpenApiTypes.BINARY},
    )
    def get(self, request: Any) -> StreamingHttpResponse:
        """Signed JSON lines: a header, a record for each change, and a seal."""
        caller = _caller(request)
        latest = feed.position()
        since = request.query_params.get("since")
        held = feed.parsed(since, latest) if since else feed.START
        header = {
            "since": since or None,
            "version": feed.written(latest),
            "you": service.standing_of(caller),
            "peers": peers.of(caller),
            "predecessors": [{"name": it.name, "key": peers.key_of(it)} for it in caller.predecessors.all()],
            "terrain": list(datasets.in_version("terrain").values("name", "digest")),
        }
        return _stream("feed", header, feed.between(held, latest))


class HeldSerializer(serializers.Serializer):
    version = serializers.CharField(max_length=100)
    exchanged_at = serializers.DateTimeField(
        default=None, allow_null=True, help_text="When you last had the sites of every peer."
    )


class Held(views.APIView):
    @extend_schema(request=HeldSerializer, responses={204: None})
    def post(self, request: Any) -> Response:
        """Confirm the version that you hold, and that you have carried out its directions to delete."""
        caller = _caller(request)
        given = HeldSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        compliance.confirm(caller, **given.validated_data)
        return Response(status=status.HTTP_204_NO_CONTENT)


@login_not_required
def own_sites(request: HttpRequest) -> HttpResponseBase:
    if not (settings.FEED_URL and peers.is_from_a_peer(request.headers.get("Authorization", ""))):
        return JsonResponse({"detail": "This is for the other designated databases."}, status=403)
    return _stream("sites", {}, peers.own_sites())

"""What every part of the API shares."""

from typing import Any

from django.core.exceptions import RequestDataTooBig
from rest_framework import exceptions, negotiation, pagination, parsers, status, views
from rest_framework.response import Response

from portal.errors import NotAllowed, Refused

MAX_BODY_MB = 5


class Pagination(pagination.PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 200


class AnyAccept(negotiation.DefaultContentNegotiation):
    """Accepts any `Accept` header, so that a route which returns a PDF is not refused before it runs."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: str | None = None) -> Any:
        try:
            return super().select_renderer(request, renderers, format_suffix)
        except exceptions.NotAcceptable:
            return renderers[0], renderers[0].media_type


class JSONParser(parsers.JSONParser):
    """Refuses a body over `MAX_BODY_MB`. Django's own limit is set higher, for the mail webhook."""

    def parse(self, stream: Any, media_type: str | None = None, parser_context: Any = None) -> Any:
        if int(parser_context["request"].META.get("CONTENT_LENGTH") or 0) > MAX_BODY_MB * 2**20:
            raise RequestDataTooBig
        try:
            return super().parse(stream, media_type, parser_context)
        except RecursionError:
            raise exceptions.ParseError("The JSON is nested too deeply.") from None


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, RequestDataTooBig):
        detail = f"The body is larger than {MAX_BODY_MB} MB."
        return Response({"detail": detail}, status=status.HTTP_413_REQUEST_ENTITY_TOO_LARGE)
    if isinstance(error, Refused):
        code = status.HTTP_403_FORBIDDEN if isinstance(error, NotAllowed) else status.HTTP_409_CONFLICT
        return Response({"detail": str(error)}, status=code)
    return views.exception_handler(error, context)

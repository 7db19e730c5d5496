"""What the OpenAPI schema says of every route: how it refuses, and whether it needs a token."""

from types import SimpleNamespace
from typing import Any

from django.contrib.auth.models import AnonymousUser
from drf_spectacular import openapi

REFUSALS = {
    "400": "The body names each field at fault.",
    "401": "No valid token.",
    "403": "Not for this role.",
    "404": "No such record or page of yours.",
    "409": "The present state of things forbids it.",
    "413": "The body is too large.",
    "415": "The body is not JSON.",
    "429": "Too many calls. See Retry-After.",
}
BODY = {"application/json": {"schema": {"type": "object", "additionalProperties": True}}}


class AutoSchema(openapi.AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        if operation := super().get_operation(*args, **kwargs):
            for code, meaning in REFUSALS.items():
                if "requestBody" in operation or code not in ("413", "415"):
                    operation["responses"][code] = {"description": meaning, "content": BODY}
            operation["responses"]["414"] = {
                "description": "The address is longer than the web server takes."
            }
        return operation

    def get_auth(self) -> list[dict[str, Any]]:
        ways = super().get_auth()
        visitor = SimpleNamespace(user=AnonymousUser(), method=self.method)
        is_open = all(each.has_permission(visitor, self.view) for each in self.view.get_permissions())  # type: ignore[arg-type]
        return [*ways, {}] if is_open and {} not in ways else ways

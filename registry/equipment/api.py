"""The API for listing, placing and lifting the NCC's blocks."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, permissions, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.response import Response

from registry.equipment import blocks
from registry.equipment.matching import id_key
from registry.equipment.models import Approval, Block
from registry.equipment.register import APPROVALS


class BlockSerializer(serializers.ModelSerializer):
    ncc_id = serializers.CharField(source="approval")

    class Meta:
        model = Block
        fields = ["id", "ncc_id", "model", "serial", "reason", "placed_at", "lifted_at"]
        read_only_fields = ["placed_at", "lifted_at"]
        validators: list[Any] = []

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        approval = Approval.objects.current().filter(key=id_key(given["approval"])).first()
        if approval is None:
            raise serializers.ValidationError({"ncc_id": "No type approval has this ID."})
        if given.get("model") and given["model"] not in approval.models_covered:
            raise serializers.ValidationError({"model": f"It covers {', '.join(approval.models_covered)}."})
        return given | {"approval": approval}

    def create(self, given: dict[str, Any]) -> Block:
        approval = given.pop("approval")
        block = Block(placed_by=self.context["request"].user, **given)
        blocks.place(block, approval)
        return block


class OfficialsAndNcc(permissions.IsAuthenticated):
    def has_permission(self, request: Any, view: Any) -> bool:
        if request.method in permissions.SAFE_METHODS:
            return request.user.is_authenticated and request.user.is_official
        return APPROVALS.may_change(request.user)


class BlockViewSet(mixins.CreateModelMixin, mixins.ListModelMixin, viewsets.GenericViewSet):
    """The NCC's blocks on a model or on one device (section 9(J))."""

    queryset = Block.objects.all()
    serializer_class = BlockSerializer
    permission_classes = [OfficialsAndNcc]
    lookup_value_regex = r"\d{1,18}"

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def lift(self, request: Any, pk: str) -> Response:
        block = self.get_object()
        blocks.lift(block, by=request.user)
        return Response(self.get_serializer(block).data)

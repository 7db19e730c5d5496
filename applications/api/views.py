"""The API's endpoints: list, submit, answer and withdraw requests, and fetch a grant's letter."""

from django.db import transaction
from django.db.models import Prefetch, QuerySet
from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, permissions, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse
from rest_framework.views import APIView

from applications import drafting
from applications.api import serializers as s
from applications.filters import ApiFilter
from applications.grants import granting, letters
from applications.intake import submission
from applications.models import Allocation, Application, Source
from applications.workflow import Status
from portal.accounts.models import Organisation, User
from portal.errors import Refused
from portal.pages import download

IDEMPOTENCY_KEY = OpenApiParameter(
    "Idempotency-Key",
    location=OpenApiParameter.HEADER,
    description="Up to 200 characters. Sending the same request with it again returns the first case.",
)


class OperatorsWriteNbcReads(permissions.BasePermission):
    message = "Operators use this API; NBC's staff may read it."

    def has_permission(self, request: Request, view: APIView) -> bool:
        user = request.user
        reads = request.method in permissions.SAFE_METHODS
        return isinstance(user, User) and (user.is_operator or (user.is_nbc and reads))


class ApplicationViewSet(viewsets.ReadOnlyModelViewSet):
    """Requests for channels. An operator sees their own organisation's."""

    queryset = Application.objects.none()  # names the model for the schema
    serializer_class = s.ApplicationSerializer
    filterset_class = ApiFilter
    permission_classes = [OperatorsWriteNbcReads]
    lookup_field = "reference"
    lookup_value_regex = r"[\w-]+"

    @property
    def user(self) -> User:
        assert isinstance(self.request.user, User)
        return self.request.user

    def get_queryset(self) -> QuerySet[Application]:
        if getattr(self, "swagger_fake_view", False):
            return self.queryset
        allocations = Allocation.objects.select_related("device").order_by("device__number", "channel")
        return (
            Application.objects.visible_to(self.user)
            .select_related("version", "replaces", "clarification", "grant")
            .prefetch_related("version__devices", Prefetch("grant__allocations", allocations))
            .order_by("-pk")
        )

    def _show(self, application: Application, code: int = status.HTTP_200_OK) -> Response:
        location = reverse("api-application-detail", [application.reference], request=self.request)
        data = self.get_serializer(self.get_queryset().get(pk=application.pk)).data
        return Response(data, code, headers={"Location": location})

    @extend_schema(
        request=s.SubmissionSerializer,
        parameters=[IDEMPOTENCY_KEY],
        responses={201: s.ApplicationSerializer, 200: s.ApplicationSerializer},
    )
    @transaction.atomic
    def create(self, request: Request) -> Response:
        """Submit a request. One with gaps still gets a reference and a clock; NBC then asks for the rest."""
        body = s.SubmissionSerializer(data=request.data, context={"request": request})
        body.is_valid(raise_exception=True)
        key = request.headers.get(IDEMPOTENCY_KEY.name, "").strip()
        if len(key) > 200 or not key.isprintable():
            raise exceptions.ValidationError({IDEMPOTENCY_KEY.name: ["Use up to 200 printable characters."]})
        particulars = body.particulars()
        links = {"purpose": body.validated_data["purpose"], "replaces": body.validated_data.get("replaces")}
        if key and (first := self._submitted_with(key)):
            same_links = links == {"purpose": first.purpose, "replaces": first.replaces}
            if not (same_links and first.versions.get(number=1).particulars == particulars):
                raise Refused(f"This Idempotency-Key was used for {first}, which is a different request.")
            return self._show(first)
        if links["replaces"] and (why := drafting.why_not(links["purpose"], self.user, links["replaces"])):
            raise Refused(f"{links['replaces']} has ended. {why}")
        application = submission.submit(
            particulars, Source.API, actor=self.user, idempotency_key=key, **links
        )
        return self._show(application, status.HTTP_201_CREATED)

    def _submitted_with(self, key: str) -> Application | None:
        """The case already submitted with this key, if any.

        Locks the organisation's row, so that a retry waits for the attempt that it repeats.
        """
        Organisation.objects.select_for_update(no_key=True).get(members=self.user)
        first = Application.objects.visible_to(self.user).filter(idempotency_key=key).first()
        if not first and Application.objects.filter(submitted_by=self.user, idempotency_key=key).exists():
            raise Refused("You used this Idempotency-Key in your former organisation. Choose another.")
        return first

    @extend_schema(request=s.AnswerSerializer)
    @action(detail=True, methods=["post"])
    def answer(self, request: Request, reference: str) -> Response:
        """Answer NBC's request for clarification, section 11(B)(ii)."""
        application = self.get_object()
        body = s.AnswerSerializer(data=request.data)
        body.is_valid(raise_exception=True)
        particulars = body.particulars(application.particulars)
        seen = application.version.number
        submission.answer(
            application, particulars, actor=self.user, text=body.validated_data["text"], seen=seen
        )
        return self._show(application)

    @extend_schema(request=s.WithdrawalSerializer)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, reference: str) -> Response:
        """Withdraw an open request, or surrender its grant."""
        application = self.get_object()
        body = s.WithdrawalSerializer(data=request.data)
        body.is_valid(raise_exception=True)
        end = granting.surrender if application.status == Status.GRANTED else submission.withdraw
        end(application, actor=self.user, **body.validated_data)
        return self._show(application)

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True)
    def letter(self, request: Request, reference: str) -> HttpResponse:
        """The grant as the PDF that was sent."""
        application = self.get_object()
        if not hasattr(application, "grant"):
            raise Http404
        return download(letters.as_sent(application), f"{application}.pdf", "application/pdf")

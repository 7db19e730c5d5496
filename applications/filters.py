"""Search and filters for the lists of cases, grants and mail, on pages and in the API."""

from datetime import UTC, datetime
from typing import Any

import django_filters as filters
from django import forms
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django_filters.fields import IsoDateTimeField

from applications.intake import suggestions
from applications.models import Allocation, Application, Breach, Purpose, Source
from applications.models.application import ApplicationQuerySet
from applications.workflow import ENDED_EARLY, OPEN, PUBLIC_LABELS, Status
from portal.accounts.models import User
from portal.mail.models import Incoming
from portal.searching import has_words
from registry.geography.states import STATES
from registry.spectrum.limits import CHANNELS


def with_standing(cases: ApplicationQuerySet, standing: str) -> ApplicationQuerySet:
    """Filter by `Application.standing`: a lapsed request or expired grant counts as such before the sweep."""
    overdue = Q(due_on__lt=timezone.localdate())
    unswept: dict[str, str] = {Status.DEEMED_REJECTED: Status.RECEIVED, Status.EXPIRED: Status.GRANTED}
    if standing in unswept:
        return cases.filter(Q(status=standing) | Q(overdue, status=unswept[standing]))
    return (
        cases.filter(status=standing).exclude(overdue)
        if standing in unswept.values()
        else cases.filter(status=standing)
    )


class CaseFilter(filters.FilterSet):
    q = filters.CharFilter(label="Search", method="search", max_length=200, widget=forms.SearchInput)
    status = filters.ChoiceFilter(choices=Status.choices, method="by_status", empty_label="Any")
    state = filters.ChoiceFilter(
        label="State", choices=[(state, state) for state in STATES], method="by_state", empty_label="Any"
    )

    def search(self, cases: ApplicationQuerySet, name: str, words: str) -> ApplicationQuerySet:
        references = suggestions.references_in(words)
        return cases.filter(reference__in=references) if references else cases.search(words)

    def by_status(self, cases: ApplicationQuerySet, name: str, status: str) -> ApplicationQuerySet:
        return with_standing(cases, status)

    def by_state(self, cases: ApplicationQuerySet, name: str, state: str) -> ApplicationQuerySet:
        return cases.filter(states__contains=[state])


class OwnCaseFilter(CaseFilter):
    status = filters.ChoiceFilter(
        choices=[(each.value, PUBLIC_LABELS.get(each, each.label)) for each in Status],
        method="by_status",
        empty_label="Any",
    )


class MomentField(IsoDateTimeField):
    def to_python(self, value: Any) -> datetime | None:
        moment = super().to_python(value)
        try:
            return moment and moment.astimezone(UTC)  # ISO allows offsets that PostgreSQL refuses
        except OverflowError:
            raise forms.ValidationError("This time is out of range.") from None


class MomentFilter(filters.IsoDateTimeFilter):
    field_class = MomentField


class ApiFilter(CaseFilter):
    source = filters.ChoiceFilter(choices=Source.choices)
    purpose = filters.ChoiceFilter(choices=Purpose.choices)
    submitted_after = MomentFilter("submitted_at", "gte")
    submitted_before = MomentFilter("submitted_at", "lt")
    due_before = filters.DateFilter("due_on", "lt")


class QueueFilter(CaseFilter):
    """Filters NBC's queue. It shows only cases that need work, unless a search or a status is given."""

    status = filters.ChoiceFilter(
        choices=[("alerts", "Needs attention"), ("all", "Every case"), *Status.choices],
        method="by_status",
        empty_label="Open",
    )
    assignee = filters.ChoiceFilter(label="Assigned to", method="by_assignee", empty_label="Anyone")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        staff = User.objects.at_nbc().values_list("pk", "name")
        self.filters["assignee"].extra["choices"] = [("me", "Me"), ("nobody", "Nobody"), *staff]

    def by_status(self, cases: ApplicationQuerySet, name: str, status: str) -> ApplicationQuerySet:
        if status in ("all", "alerts"):
            return cases if status == "all" else cases.exclude(alerts=[])
        return super().by_status(cases, name, status)

    def by_assignee(self, cases: ApplicationQuerySet, name: str, who: str) -> ApplicationQuerySet:
        return cases.filter(assignee={"me": self.request.user.pk, "nobody": None}.get(who, who))

    def filter_queryset(self, cases: ApplicationQuerySet) -> ApplicationQuerySet:
        status = self.form.cleaned_data.get("status")
        words = self.form.cleaned_data.get("q")
        cases = super().filter_queryset(cases if status or words else cases.in_queue())
        by_deadline = status in (*OPEN, "alerts") or not (status or words)
        return cases.order_by("due_on", "pk") if by_deadline else cases.order_by("-pk")


GRANT_STATUSES = (Status.GRANTED, Status.EXPIRED, *ENDED_EARLY)


class GrantFilter(CaseFilter):
    status = filters.ChoiceFilter(
        choices=[*((each.value, each.label) for each in GRANT_STATUSES), ("breach", "With a breach")],
        method="by_status",
        empty_label="Any",
    )
    channel = filters.ChoiceFilter(
        label="Channel", choices=[(n, n) for n in CHANNELS], method="by_channel", empty_label="Any"
    )

    def by_status(self, cases: ApplicationQuerySet, name: str, status: str) -> ApplicationQuerySet:
        if status == "breach":
            return cases.filter(Exists(Breach.objects.filter(application=OuterRef("pk"))))
        return super().by_status(cases, name, status)

    def search(self, cases: ApplicationQuerySet, name: str, words: str) -> ApplicationQuerySet:
        """Search only the columns that the list shows, since not all its readers may see contact details."""
        found = super().search(cases, name, words)
        shown = ("reference", "applicant_name", "states")
        return found if suggestions.references_in(words) else found.filter(has_words(words, *shown))

    def by_channel(self, cases: QuerySet[Application], name: str, channel: str) -> QuerySet[Application]:
        return cases.filter(
            Exists(Allocation.objects.filter(grant__application=OuterRef("pk"), channel=int(channel)))
        )


class MailFilter(filters.FilterSet):
    q = filters.CharFilter(
        label="Sender or subject", method="search", max_length=200, widget=forms.SearchInput
    )
    status = filters.ChoiceFilter(
        choices=[("all", "All mail"), *(each for each in Incoming.Status.choices if each[0] != "held")],
        method="by_status",
        empty_label=Incoming.Status.HELD.label,
    )

    def search(self, mail: QuerySet[Incoming], name: str, words: str) -> QuerySet[Incoming]:
        return mail.filter(
            Q(sender__icontains=words) | Q(sender_name__icontains=words) | Q(subject__icontains=words)
        )

    def by_status(self, mail: QuerySet[Incoming], name: str, status: str) -> QuerySet[Incoming]:
        return mail if status == "all" else mail.filter(status=status)

    def filter_queryset(self, mail: QuerySet[Incoming]) -> QuerySet[Incoming]:
        mail = super().filter_queryset(mail)
        if self.form.cleaned_data.get("status"):
            return mail.order_by("-received_at")
        return mail.filter(status=Incoming.Status.HELD).order_by("received_at")

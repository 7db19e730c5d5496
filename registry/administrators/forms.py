"""Forms for applying to be an administrator, for each step of designation, and for claims and duties."""

from datetime import timedelta
from typing import Any

from django import forms
from django.utils import timezone

from portal.accounts.forms import ColleagueForm
from portal.contacts import parse_phone
from portal.forms import DateField, LineField, ParsedField, TextField
from portal.text import one_line
from registry.administrators import duties
from registry.administrators.models import Administrator, Duty, Function
from registry.administrators.notices import NO_DOCUMENT, Document

MOST_FILES = 5
MOST_MB = 10


class DocumentField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> Any:
        if not (file := super().clean(data, initial)):
            return NO_DOCUMENT
        if file.size > MOST_MB * 2**20:
            raise forms.ValidationError(f"{file.name} is larger than {MOST_MB} MB.")
        return one_line(file.name)[-200:], file.read()


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class DocumentsField(DocumentField):
    def __init__(self, **options: Any) -> None:
        hint = f"Up to {MOST_FILES} files, of {MOST_MB} MB each."
        super().__init__(widget=FilesInput, help_text=hint, **options)

    def clean(self, data: Any, initial: Any = None) -> list[Document]:
        if len(data or ()) > MOST_FILES:
            raise forms.ValidationError(f"Choose at most {MOST_FILES} files. You can send more afterwards.")
        return [found for each in data or [None] if (found := DocumentField.clean(self, each)) != NO_DOCUMENT]


def _functions(label: str) -> forms.Field:
    return forms.MultipleChoiceField(label=label, choices=Function, widget=forms.CheckboxSelectMultiple)


class ApplicationForm(forms.Form):
    name = LineField(label="Name of the entity", max_length=200)
    address = LineField(max_length=500)
    phone = ParsedField(parse_phone, label="Telephone")
    functions = _functions("Functions that it will perform")
    text = TextField(label="How it will meet section 10(c)", rows=6)
    documents = DocumentsField()


class ActionForm(forms.Form):
    def __init__(self, it: Administrator, *args: Any) -> None:
        super().__init__(*args)
        self.prepare(it)

    def prepare(self, it: Administrator) -> None:
        pass


class ReasonsForm(ActionForm):
    text = TextField(label="Reasons", help_text="They are sent to the administrator.")


class QuestionForm(ActionForm):
    text = TextField(label="Question")


class LetterForm(ActionForm):
    text = TextField(label="Message")
    documents = DocumentsField(required=False)


class TermForm(ActionForm):
    term_until = DateField(label="Last day of the term")
    functions = _functions("Functions")
    conditions = TextField(help_text="They are printed on the licence.", required=False)

    def prepare(self, it: Administrator) -> None:
        start = max(filter(None, (it.term_until, timezone.localdate())))
        self.initial = {"functions": it.functions, "term_until": start + timedelta(days=5 * 365)}


class ServiceForm(ActionForm):
    proposed_url = LineField(
        label="PAWS address", max_length=500, help_text="NBC calls it only once it approves it."
    )
    credential = forms.RegexField(
        r"^[!-~]+$",
        label="Credential for the examination",
        help_text="Sent as a bearer token. Leave it empty to keep the last one.",
        max_length=300,
        required=False,
        strip=True,
    )
    public_key = forms.RegexField(
        r"^[0-9a-fA-F]{64}$",
        label="Ed25519 public key",
        help_text="64 hexadecimal digits. Peers and a successor check your signature with it.",
        error_messages={"invalid": "It must be 64 hexadecimal digits."},
        strip=True,
    )

    def prepare(self, it: Administrator) -> None:
        self.initial = {"proposed_url": it.proposed_url, "public_key": it.public_key}


class AddressForm(ActionForm):
    url = forms.CharField(
        label="Address",
        help_text="NBC's examination and the other databases will call it, and radios once it is certified.",
        widget=forms.TextInput({"readonly": True}),
    )

    def prepare(self, it: Administrator) -> None:
        self.initial = {"url": it.proposed_url}


class InformationForm(ActionForm):
    text = TextField(label="What is wanted")
    due_on = DateField(label="By", initial=lambda: timezone.localdate() + duties.CLAIM_TARGET)


class HandoverForm(ActionForm):
    successor = forms.ModelChoiceField(
        Administrator.objects.none(), empty_label="Choose a certified database"
    )
    day = DateField(help_text="Radios are told the new address at once, and are sent there from this day.")

    def prepare(self, it: Administrator) -> None:
        self.fields["successor"].queryset = Administrator.objects.certified().exclude(pk=it.pk)  # type: ignore[attr-defined]


class MemberForm(ActionForm, ColleagueForm):
    pass


FORMS: dict[str, type[ActionForm]] = {
    **dict.fromkeys(
        ("refuse", "decline_renewal", "suspend", "reinstate", "revoke", "decertify"), ReasonsForm
    ),
    **dict.fromkeys(("write", "ask_to_renew"), LetterForm),
    **dict.fromkeys(("designate", "renew"), TermForm),
    "ask": QuestionForm,
    "describe_service": ServiceForm,
    "approve_address": AddressForm,
    "request_information": InformationForm,
    "hand_over": HandoverForm,
    "add_member": MemberForm,
}


class ClaimForm(forms.Form):
    administrator = forms.ModelChoiceField(
        Administrator.objects.none(), label="Database", empty_label="Choose one"
    )
    text = TextField(
        label="What is wrong", help_text="Name the station, site or device, and say what is right."
    )
    raised_by = LineField(label="Your name", max_length=200, required=False)
    reply_to = forms.EmailField(
        label="Your e-mail address", help_text="For the outcome.", max_length=254, required=False
    )

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        self.fields["administrator"].queryset = Administrator.objects.designated().order_by("name")  # type: ignore[attr-defined]


class OutcomeForm(forms.Form):
    outcome = forms.ChoiceField(widget=forms.RadioSelect)
    response = TextField(help_text="Whoever raised it is sent these words.")
    document = DocumentField(required=False, help_text=f"Up to {MOST_MB} MB. Only the regulators see it.")

    def __init__(self, duty: Duty, *args: Any) -> None:
        outcomes = duties.outcomes_for(duty)
        super().__init__(*args)
        self.initial = {"outcome": outcomes[0]} if len(outcomes) == 1 else {}
        self.fields["outcome"].choices = [(each.value, each.label) for each in outcomes]  # type: ignore[attr-defined]

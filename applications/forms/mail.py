"""Forms for uploading a message and for attaching one to a case."""

from typing import Any

from django import forms
from django.conf import settings

from applications.forms.particulars import PastDayField
from applications.forms.review import CaseForm
from portal.mail import mime


class AttachForm(CaseForm):
    bounce = forms.BooleanField(
        label="It reports that the case's last notice was not delivered", required=False
    )

    def __init__(self, data: Any, *, is_automatic: bool) -> None:
        super().__init__(data)
        if not is_automatic:
            del self.fields["bounce"]


class UploadForm(forms.Form):
    file = forms.FileField(label="Message saved as .eml")
    received_at = PastDayField(
        label="Date on which NBC received it", help_text="Any deadline counts from this day."
    )

    def clean_file(self) -> bytes:
        file = self.cleaned_data["file"]
        if file.size > settings.MAIL_MAX_BYTES:
            raise forms.ValidationError(f"The file is larger than {settings.MAIL_MAX_BYTES // 2**20} MB.")
        raw = file.read()
        if raw.startswith(b"\xd0\xcf\x11\xe0"):
            raise forms.ValidationError(
                "This is an Outlook .msg or an Office file. Save the message as .eml."
            )
        if not mime.parse(raw).header("From"):
            raise forms.ValidationError("This file is not an e-mail message: it has no From line.")
        return raw

"""How every form looks, and the fields that several share."""

from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from portal.tables.files import Unreadable
from portal.tables.kinds import Column
from portal.tables.small_tables import read_table
from portal.text import one_line


class BoundField(forms.BoundField):
    """Labels in the portal's own style, also on django-allauth's forms."""

    RESTYLED = {
        "Email": "E-mail address",
        "Current Password": "Current password",
        "New Password": "New password",
        "New Password (again)": "New password again",
    }

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        if self.field.widget.attrs.get("placeholder") == self.label:
            del self.field.widget.attrs["placeholder"]
        self.label = self.RESTYLED.get(str(self.label), self.label)


class Renderer(TemplatesSetting):
    bound_field_class = BoundField
    form_template_name = "portal/forms/form.html"
    field_template_name = "portal/forms/field.html"


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


class DateField(forms.DateField):
    widget = DateInput


class LineField(forms.CharField):
    def to_python(self, value: Any) -> str | None:
        text = super().to_python(value)
        return (text and one_line(text)) or self.empty_value


class TextField(forms.CharField):
    def __init__(self, *, rows: int = 4, max_length: int = 10_000, **options: Any) -> None:
        super().__init__(widget=forms.Textarea({"rows": rows}), max_length=max_length, **options)

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class ParsedField(forms.CharField):
    """A text field whose value comes from `parse`, so that a form accepts the same notations as mail."""

    def __init__(self, parse: Callable[[str], Any], **options: Any) -> None:
        super().__init__(max_length=300, **options)
        self.parse = parse

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self.parse(text) if text else None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class TableField(forms.FileField):
    """An uploaded table. It cleans to a dict from each row's number to that row's values."""

    MOST_BYTES = 2**20

    def __init__(self, columns: Sequence[Column], most: int, **options: Any) -> None:
        super().__init__(**options)
        self.columns = columns
        self.most = most

    def clean(self, data: Any, initial: Any = None) -> Any:
        file = super().clean(data, initial)
        if file.size > self.MOST_BYTES:
            raise forms.ValidationError("The file is larger than 1 MB.")
        try:
            return read_table(file.read(), self.columns, self.most)
        except Unreadable as cause:
            raise forms.ValidationError(str(cause).splitlines()) from None

"""The sign-up form. It has its own module because allauth imports it while building its own forms."""

from typing import Any

from django import forms

from portal.forms import LineField


class SignupForm(forms.Form):
    name = LineField(label="Your name", max_length=200, widget=forms.TextInput({"autocomplete": "name"}))
    organisation = LineField(
        max_length=200,
        required=False,
        help_text="If a colleague already has an account, ask them to invite you instead.",
        widget=forms.TextInput({"autocomplete": "organization"}),
    )

    field_order = ["name", "organisation", "email", "password1"]

    def signup(self, request: Any, user: Any) -> None:
        """allauth requires this hook. The adapter has already stored both fields."""

"""Forms for invitations, roles, names and API tokens."""

from django import forms
from django.contrib.auth.password_validation import validate_password

from portal.accounts.models import OFFICIALS
from portal.forms import LineField

OFFICIAL_ROLES = [(role.value, role.label) for role in OFFICIALS]


class ColleagueForm(forms.Form):
    email = forms.EmailField(label="E-mail address", max_length=254)


class RoleForm(forms.Form):
    role = forms.ChoiceField(choices=OFFICIAL_ROLES, widget=forms.RadioSelect)


class OfficialForm(RoleForm, ColleagueForm):
    pass


class OrganisationForm(forms.Form):
    name = LineField(label="Their organisation's name", max_length=200)


class NameForm(forms.Form):
    name = LineField(label="Your name", max_length=200, widget=forms.TextInput({"autocomplete": "name"}))


class NewcomerForm(NameForm):
    password = forms.CharField(
        label="Choose a password",
        help_text="At least 10 characters, and not a common one.",
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )


class TokenForm(forms.Form):
    name = LineField(label="What will use it?", max_length=100, help_text="For example: planning system")

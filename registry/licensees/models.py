"""The NCC's operating licences, and their links to organisations."""

import pghistory
from django.db import models
from django.urls import reverse

from portal.accounts.models import Organisation
from registry.registers.models import stamping
from registry.registers.status import Authorisation


class Licence(Authorisation):
    """An NCC operating licence (3(A), 3(B))."""

    IN_FORCE = "active"

    number = models.CharField(max_length=60)
    kind = models.CharField(max_length=200, blank=True)
    holder_key = models.TextField(db_index=True)

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("entry", args=["licences", self.pk])


@pghistory.track(pghistory.InsertEvent(), pghistory.DeleteEvent())
class LicenceLink(models.Model):
    """NCC's word that a licence is this organisation's, whatever name it applies under."""

    licence_key = models.CharField(max_length=500)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(name="linked_once", fields=["licence_key", "organisation"])]
        triggers = [stamping("'links'")]

    def __str__(self) -> str:
        return str(self.organisation)

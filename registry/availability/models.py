"""What the calculation needs besides the registers, and what it keeps of its own work."""

import pgtrigger
from django.db import models

from registry.registers.models import EntryQuerySet


class Dataset(models.Model):
    """A rule set, a terrain file, boundaries, curves or a gazetteer. It is retired, and never changed."""

    class Kind(models.TextChoices):
        RULES = "rules", "Protection rules"
        TERRAIN = "terrain", "Terrain"
        BOUNDARIES = "boundaries", "Official boundaries"
        CURVES = "curves", "P.1546 curves"
        PLACES = "places", "Place names"

    kind = models.CharField(max_length=10, choices=Kind)
    added_in = models.PositiveIntegerField()
    retired_in = models.PositiveIntegerField(null=True)
    name = models.CharField(max_length=200)
    digest = models.CharField(max_length=64)
    about = models.JSONField(default=dict)
    content = models.BinaryField(default=b"")

    objects = EntryQuerySet.as_manager()

    class Meta:
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(name="only_retired", exclude=["retired_in"]),
        ]

    def __str__(self) -> str:
        return self.name


class TerrainBlock(models.Model):
    """A square of heights from a terrain file.

    They are in the database so that every machine has them, and in blocks so that none loads them all.
    """

    dataset = models.ForeignKey(Dataset, models.PROTECT, related_name="+", db_index=False)
    row = models.PositiveIntegerField()
    column = models.PositiveIntegerField()
    cells = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(name="one_block", fields=["dataset", "row", "column"])]

    def __str__(self) -> str:
        return f"Block {self.row}, {self.column}"


class Place(models.Model):
    """One name of a place in a gazetteer. It serves the finder, and has no part in the calculation."""

    dataset = models.ForeignKey(Dataset, models.PROTECT, related_name="+", db_index=False)
    key = models.CharField(max_length=200, db_index=True, help_text="The name that is searched for, folded.")
    name = models.CharField(max_length=200)
    state = models.CharField(max_length=30)
    latitude = models.FloatField()
    longitude = models.FloatField()
    population = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"{self.name}, {self.state}"


class StoredContour(models.Model):
    """A cached contour, safe to delete. The key is a digest of everything that the contour depends on."""

    key = models.CharField(max_length=32, primary_key=True)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.key


class MapTile(models.Model):
    """One degree square of the national map."""

    south = models.SmallIntegerField()
    west = models.SmallIntegerField()
    checked_for = models.CharField(max_length=200, blank=True, help_text="The versions, and the day.")
    fingerprint = models.CharField(max_length=32, blank=True, help_text="Of all that can reach it.")
    greatest_height_m = models.FloatField(default=0)
    limits = models.BinaryField(default=b"")
    built_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="one_tile", fields=["south", "west"])]

    def __str__(self) -> str:
        return f"{self.south}°N {self.west}°E"

"""Fail if a model has changed without a migration. `./run lint` runs this, and it needs no database."""

import os
import warnings

import django
from django.core.management import call_command

if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    warnings.filterwarnings("ignore", "Got an error checking a consistent migration history")
    call_command("makemigrations", "--check", "--dry-run", "--skip-checks")

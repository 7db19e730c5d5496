"""The two halves of the upgrade test. `write` runs under a release's code, and `read` under today's."""

import hashlib
import json
import sys
import zipfile
from io import BytesIO
from pathlib import Path

import numpy as np

from portal.local.environment import django_environment
from portal.local.home import Home

# These describe the schema or the running processes, and hold nothing that a user stored.
NOT_COMPARED = {"django_migrations", "django_content_type", "auth_permission", "portal_heartbeat"}


def columns_of_tables():
    from django.db import connection

    with connection.cursor() as cursor:
        return {
            table: [each.name for each in connection.introspection.get_table_description(cursor, table)]
            for table in connection.introspection.table_names(cursor)
            if table not in NOT_COMPARED
        }


def contents(columns):
    """The number of rows in each table, and a digest of these columns."""
    from django.db import connection

    found = {}
    with connection.cursor() as cursor:
        for table, names in columns.items():
            row = f"md5(ROW({', '.join(map(connection.ops.quote_name, names))})::text)"
            cursor.execute(f"SELECT count(*), md5(string_agg({row}, '' ORDER BY {row})) FROM {table}")
            found[table] = list(cursor.fetchone())
    return found


def what_people_see():
    """Each case, letter, message, register version and device, opened as a manager would."""
    from django.test import Client
    from registry.registers.catalogue import REGISTERS

    from applications.models import Application, Grant
    from portal.accounts.models import Role
    from portal.demo.people import account
    from portal.mail.models import Incoming
    from registry.devices.models import Radio
    from registry.registers.models import Import, Version

    client = Client(SERVER_NAME="127.0.0.1")
    client.force_login(account(Role.MANAGER))

    def opened(path):
        response = client.get(path)
        assert response.status_code == 200, (path, response.status_code)
        return response.getvalue()

    seen = {}
    for case in Application.objects.all():
        assert case.reference.encode() in opened(f"/requests/{case.reference}/")
        seen[f"case {case.reference}"] = case.status
    for grant in Grant.objects.select_related("application"):
        reference = grant.application.reference
        opened(f"/grants/{reference}/")
        seen[f"letter {reference}"] = hashlib.sha256(opened(f"/requests/{reference}/grant.pdf")).hexdigest()
    for message in Incoming.objects.all():
        opened(message.get_absolute_url())
        original = opened(f"{message.get_absolute_url()}original.eml")
        seen[f"message {message.pk}"] = hashlib.sha256(original).hexdigest()
    for version in Version.objects.filter(register__in=REGISTERS):
        opened(f"/registers/{version.register}/versions/{version.number}/")
        entries = REGISTERS[version.register].entries(version.number)
        seen[f"{version.register} {version.number}"] = [each.key for each in entries]
    for run in Import.objects.filter(register="stations"):
        opened(run.get_absolute_url())
    for radio in Radio.objects.filter(is_test=False):
        assert radio.serial.encode() in opened(radio.get_absolute_url())
        seen[f"device {radio.pk}"] = radio.serial
    return seen


def recomputed():
    from applications.recomputing import recompute

    from applications.models import Calculation

    return [recompute(each.grant, each).agrees for each in Calculation.objects.all()]


def load_map_data(folder):
    """Grants then rest on loaded borders, and on a tile with a void in it."""
    from django.core.management import call_command

    from registry.geography import borders

    rows, columns = np.mgrid[:1201, :1201]
    heights = (1000 + 200 * np.sin(rows / 90) * np.cos(columns / 70)).astype(">i2")
    heights[120:128, 1070:1078] = -32768
    with zipfile.ZipFile(packed := BytesIO(), "w") as archive:
        archive.writestr("N09E008.hgt", heights.tobytes())
    (folder / "N09E008.zip").write_bytes(packed.getvalue())
    (folder / "outline.geojson").write_text(borders.shipped().outline.shape.geojson)
    call_command("load", "terrain", folder / "N09E008.zip")
    call_command("load", "boundaries", folder / "outline.geojson")


def write(folder):
    from django.core.management import call_command

    from portal.operations import fitness

    fitness.keep_demo_apart()
    call_command("migrate", verbosity=0)
    load_map_data(folder)
    call_command("prepare")
    seen = what_people_see()
    call_command("backup", folder / "backup.zip")
    columns = columns_of_tables()
    return {"columns": columns, "contents": contents(columns), "seen": seen, "recomputed": recomputed()}


def read(folder):
    from django.core.management import call_command

    from registry.availability.models import StoredContour

    written = json.loads((folder / "write.json").read_text())
    call_command("migrate", verbosity=0)
    found = {"contents": contents(written["columns"]), "seen": what_people_see()}
    StoredContour.objects.all().delete()  # or the release's own contours would be used again
    return found | {"recomputed": recomputed()}


if __name__ == "__main__":
    step, folder = sys.argv[1], Path(sys.argv[2])
    with django_environment(Home.from_environment(), demo=True, address="http://127.0.0.1:8000"):
        result = {"write": write, "read": read}[step](folder)
    result["code"] = sys.modules["portal"].__file__
    (folder / f"{step}.json").write_text(json.dumps(result))

import io
import json
import logging
import subprocess
import zipfile

import pytest
import time_machine
from asn1crypto import pem, x509
from django.core.management import CommandError, call_command
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from applications.grants import letters
from portal import signing
from portal.errors import Refused
from portal.local.home import CannotStart
from portal.operations import checks, preflight
from portal.operations.logs import Formatter
from tests import given
from tests.certificates import self_signed


@pytest.mark.parametrize(
    "text",
    [
        "POST /paws?a=1&token=s3cr3t-s3cr3t-s3cr3t HTTP/1.1",
        'Authorization: "Bearer s3cr3t-s3cr3t-s3cr3t"',
        "Cannot connect to redis://:s3cr3t@host:6379/0",
        "imaps://user:s3cr3t@and@host/INBOX",
        "<WSGIRequest: GET '/invitations/s3cr3t-s3cr3t-s3cr3t/'>",
        "/accounts/password/reset/key/1-s3cr3t-s3cr3t-s3cr3t/",
        'The provider refused s3cr3t"\\key',
    ],
)
def test_a_log_line_is_json_without_secrets(text, monkeypatch):
    monkeypatch.setenv("ANYMAIL_POSTMARK_SERVER_TOKEN", 's3cr3t"\\key')
    error = (ValueError, ValueError(text), None)
    line = Formatter().format(logging.LogRecord("tvws", logging.ERROR, "", 1, text, (), error))
    assert "s3cr3t" not in line
    assert "[secret]" in json.loads(line)["message"]


def test_the_demo_never_takes_a_real_database(db, settings):
    settings.DEMO = True
    with pytest.raises(CannotStart, match="holds real data"):
        preflight.keep_demo_apart()


def test_the_deployment_check_names_what_is_missing(settings):
    settings.MISSING_FOR_SERVICE, settings.MAIL_REACHES_PEOPLE = ["SECRET_KEY"], False
    assert [each.id for each in checks.deployment()] == ["tvws.E001", "tvws.W001", "tvws.W002", "tvws.W003"]


@pytest.mark.parametrize(
    ("manifest", "why"),
    [
        (None, "not a backup"),
        ({"format": 2}, "newer release"),
        ({"format": 1, "demo": False, "migrations": [["portal", "9999_later"]]}, "newer release"),
        ({"format": 1, "demo": True, "migrations": []}, "the demo's data"),
    ],
)
def test_a_backup_that_does_not_fit_is_refused(db, tmp_path, manifest, why):
    with zipfile.ZipFile(file := tmp_path / "backup.zip", "w") as archive:
        archive.writestr("manifest.json", json.dumps(manifest))
        archive.writestr("database.dump", "")
    with pytest.raises(CommandError, match=why):
        call_command("restore", file)


@pytest.fixture
def authority(tmp_path, settings):
    certificate, key = self_signed(tmp_path, days=20_000)
    settings.SIGNING_CERTIFICATE, settings.SIGNING_PASSWORD = str(tmp_path / "nbc.p12"), "invented"
    export = [
        "openssl",
        "pkcs12",
        "-export",
        "-passout",
        "pass:invented",
        "-out",
        settings.SIGNING_CERTIFICATE,
    ]
    subprocess.run([*export, "-in", certificate, "-inkey", key], check=True)
    return x509.Certificate.load(pem.unarmor(certificate.read_bytes())[2])


def test_a_letter_is_signed_until_the_certificate_ends(authority, case, reviewer):
    def verdict(pdf):
        [signature] = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
        trust = ValidationContext([authority], moment=authority.not_valid_before)
        return validate_pdf_signature(signature, trust).bottom_line

    pdf = letters.as_sent(given.granted(case, reviewer))
    assert verdict(pdf)
    assert not verdict(pdf.replace(b"%PDF-1.7", b"%PDF-1.6"))
    with time_machine.travel("2099-01-01"):
        assert signing.signed(b"%PDF") == b"%PDF"


def test_a_wrong_password_for_the_certificate_is_named(authority, settings):
    settings.SIGNING_PASSWORD = "wrong"
    with pytest.raises(Refused, match="password is wrong"):
        signing.signer()

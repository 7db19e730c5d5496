"""A whole case as one ZIP, holding only what its reader may see."""

import io
import json
import zipfile
from collections.abc import Iterator

from django.utils import timezone

from applications.grants import letters
from applications.models import Application
from portal.accounts.models import User
from portal.mail import outbox
from portal.mail.downloads import safe_name


def as_zip(application: Application, reader: User) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files(application, reader):
            archive.writestr(f"{application}/{name}", content)
    return buffer.getvalue()


def files(application: Application, reader: User) -> Iterator[tuple[str, str | bytes]]:
    events = application.events.visible_to(reader)
    yield "history.txt", outbox.render("applications/history.txt", application=application, events=events)
    for version in application.versions.all():
        about = {
            "version": version.number,
            "origin": version.origin,
            "created_at": version.created_at.isoformat(),
        }
        content = json.dumps(about | version.particulars.as_dict(), indent=2, ensure_ascii=False)
        yield f"request/version-{version.number}.json", content
    if hasattr(application, "grant"):
        yield "grant.pdf", letters.as_sent(application)

    correspondence = application.correspondence.visible_to(reader).select_related("incoming", "outgoing")
    for number, letter in enumerate(correspondence, 1):
        if incoming := letter.incoming:
            stem = f"mail/{number:03d}-{timezone.localdate(incoming.received_at)}-received"
            yield f"{stem}.eml", incoming.raw
            for index, attachment in enumerate(incoming.message.attachments, 1):
                yield f"{stem}/{index}-{safe_name(attachment.name)}", attachment.content
        elif outgoing := letter.outgoing:
            stem = f"mail/{number:03d}-{timezone.localdate(outgoing.created_at)}-sent-{letter.kind}"
            yield f"{stem}.eml", outbox.compose(outgoing).message().as_bytes()

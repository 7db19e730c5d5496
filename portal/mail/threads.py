"""Which of our mails a message answers. Each has a token that only its recipients know."""

import re

from django.db.models import Q

from portal.mail.models import TOKEN_PATTERN, Incoming, Outgoing
from portal.mail.outbox import plain_id

TOKEN = re.compile(TOKEN_PATTERN)
MAX_CANDIDATES = 50


def replied_to(incoming: Incoming) -> Outgoing | None:
    """Our mail that this one answers, found by the token in its recipient address or its references."""
    message = incoming.message
    addresses = " ".join([*incoming.envelope_to, *message.recipients, *message.headers("To")])
    references = message.references[:MAX_CANDIDATES]
    return _latest(_tokens_in(addresses)) or _latest(
        _tokens_in(" ".join(references)) | _provider_ids_in(references)
    )


def reported_on(incoming: Incoming) -> Outgoing | None:
    """Our mail that a bounce is about. The bounce may name it only inside the copy that it returns."""
    if outgoing := replied_to(incoming):
        return outgoing
    message = incoming.message
    returned = "\n".join([message.text, incoming.raw[:200_000].decode("latin-1")])
    own_tokens = re.findall(rf"(?im)^[> ]*(?:X-TVWS-Token|Message-ID):\s*<?({TOKEN_PATTERN})", returned)
    return _latest(Q(token__in=own_tokens[:MAX_CANDIDATES])) or _latest(_tokens_in(returned))


def bounce_detail(bounce: Incoming, outgoing: Outgoing) -> str:
    """Who reported what, with the failed address where the report gives it in a standard field."""
    fields = re.findall(
        r"(?im)^(?:Final-Recipient|X-Failed-Recipients):.*", bounce.raw[:200_000].decode("latin-1")
    )
    failed = [address for address in outgoing.to if address.lower() in " ".join(fields).lower()]
    about = f" for {', '.join(failed)}" if failed else ""
    return f"{bounce.sender or 'A mail server'} reported{about}: {bounce}."


def _tokens_in(text: str) -> Q:
    return Q(token__in=TOKEN.findall(text.lower())[:MAX_CANDIDATES])


def _provider_ids_in(references: tuple[str, ...]) -> Q:
    return Q(provider_id__in={plain_id(each) for each in references} - {""})


def _latest(condition: Q) -> Outgoing | None:
    return Outgoing.objects.filter(condition).defer("attachment").order_by("-pk").first()

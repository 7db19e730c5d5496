"""Signals about incoming and outgoing mail, for the layers above."""

from django.dispatch import Signal

# A stored message has been read; the receiver files or holds it. Arguments: incoming, origin, trusted.
arrived = Signal()

# A mail was sent, has bounced or cannot be sent. Arguments: outgoing.
delivery_changed = Signal()

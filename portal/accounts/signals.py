"""Signals about accounts and organisations, for the layers above."""

from django.dispatch import Signal

# Someone proved that an address is theirs. Arguments: user, address.
address_verified = Signal()

# The last member of one organisation joined another. Arguments: source, target.
organisations_merged = Signal()

# Someone was removed from an organisation, or left it. Arguments: user, organisation.
member_left = Signal()

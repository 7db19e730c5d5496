"""Signals by which the registry tells or asks the code in higher layers."""

from typing import Any

from django.dispatch import Signal

# A register has a new version. The sender is the register's class. Arguments: version, difference.
register_changed = Signal()

# The NCC has placed or lifted a block. Arguments: bar.
block_changed = Signal()

# The NCC has directed that a device be deleted. Arguments: direction.
deletion_directed = Signal()

# Asks which grants a change would touch. Each receiver returns a list of (reference, what it means).
# The sender is a register's class, with `difference`, or `Block`, with `bar`.
holders_wanted = Signal()

# Asks who may have been on air around a point. Arguments: around, degrees, since.
# Each receiver returns a list of `Use[Holder]`.
users_wanted = Signal()

# Asks whether this database is certified, and who succeeds it. The receiver returns a `Service`.
service_status_wanted = Signal()


def ask_for_holders(sender: type, **about: Any) -> list[tuple[str, str]]:
    answers: list[Any] = holders_wanted.send(sender, **about)
    return [holder for _, found in answers for holder in found]

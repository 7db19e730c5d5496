"""What every part shares: settings, the `tvws` command, accounts, mail and tables."""

from portal import _moved  # noqa: F401  (keeps released import paths working)

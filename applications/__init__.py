"""Requests for channels, from their arrival to the end of their grants (section 11)."""

import portal._moved  # noqa: F401  (keeps released import paths working)

"""The registers, the calculation of channels, and the database that radios call (sections 3 to 10)."""

import portal._moved  # noqa: F401  (keeps released import paths working)

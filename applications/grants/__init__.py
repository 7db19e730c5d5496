"""Granting channels, and all that changes or ends a grant (section 11(C))."""

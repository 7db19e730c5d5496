"""The exceptions for a refused action. Pages and the API show their messages to the user."""


class Refused(Exception):
    """A rule forbids this now. The message gives the reason, in words for the person who tried."""


class NotAllowed(Refused):
    """This person lacks the permission to do it."""

"""The REST API for requests."""

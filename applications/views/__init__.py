"""The web pages for requests, drafts, grants, mail and rules."""

"""The forms for requests, reviews, grants, mail and rules."""

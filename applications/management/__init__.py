"""This app's `tvws` commands."""

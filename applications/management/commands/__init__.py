"""One module for each `tvws` command."""

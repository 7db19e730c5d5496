"""Words for `Column.clues`: an unknown heading that has one of them raises a question."""

DATE_CLUES = "date expiry until till valid validity start end from to since issue issued renewal"
POWER_CLUES = "power dbm dbw mw"
HEIGHT_CLUES = "height agl mast tower"

"""Words that make a person be asked about a heading that is not understood."""

DATE_CLUES = "date expiry until till valid validity start end from to since issue issued renewal"
POWER_CLUES = "power dbm dbw mw"
HEIGHT_CLUES = "height agl mast tower"

"""What a person is asked about a file of terrain or boundaries."""

from portal.errors import Refused

IS_TERRAIN = "is_terrain"  # answered with "yes"
ACCURACY = "accuracy_km"  # answered with a number


class NotLikeTerrain(Refused):
    """The file does not look like terrain. It is loaded only if a person confirms that it is."""

"""Django looks for an app's models here. Each is defined beside the code that it serves."""

from registry.administrators.models import (
    Administrator,
    Designation,
    Duty,
    Examination,
    Mirror,
    SigningKey,
    Step,
    Takeover,
)
from registry.availability.models import Dataset, MapTile, Place, StoredContour, TerrainBlock
from registry.devices.models import Contact, Credential, Direction, Exchange, PendingCheck, Radio, RadioEvent
from registry.equipment.models import Approval, Block, Certificate
from registry.interference.models import InterferenceAction, InterferenceReport
from registry.licensees.models import Licence, LicenceLink
from registry.registers.models import Import, Layout, Stamp, Version
from registry.stations.models import Site, Station

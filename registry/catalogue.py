"""The four registers. Importing this makes them known to the pages, the import and the sync."""

from registry.equipment.register import APPROVALS
from registry.licensees.register import Licences
from registry.registers.register import REGISTERS
from registry.stations.register import Sites, Stations

LICENCES = Licences()
STATIONS = Stations()
SITES = Sites()

REGISTERS.update({each.name: each for each in (APPROVALS, LICENCES, STATIONS, SITES)})

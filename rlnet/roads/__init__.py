"""Road distances and times from a server of the Open Source Routing Machine (OSRM).

`osrm` asks the server for one table, and `survey` turns many of them into a network's lanes.
"""

from rlnet.roads.osrm import Osrm
from rlnet.roads.survey import Survey, notes_on_roads, with_roads

__all__ = ["Osrm", "Survey", "notes_on_roads", "with_roads"]

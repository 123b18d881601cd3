"""Stored networks and uploads. Those that nothing refers to are dropped in time."""

import hashlib
import time
from functools import lru_cache

from pandas.util import hash_pandas_object

from rlnet.files.stored import pack_network, unpack_network, unpack_settings
from rlnet.network import Network, Settings
from rlnet.runs import limits, naming
from rlnet.runs.errors import MissingError, damage_named
from rlnet.runs.store.cache import Cache
from rlnet.runs.store.database import Database, new_id

DAY = 86_400
SPARE_BYTES = 500 * limits.MEGABYTE
"""Past this, the oldest spare inputs go before their time."""

SPARE_UPLOADS = "SELECT id, used, length(data) AS size FROM uploads"
SPARE_NETWORKS = """
    SELECT id, used, length(data) AS size FROM networks WHERE id NOT IN (
        SELECT network_id FROM runs UNION SELECT network_id FROM pins
        UNION SELECT network_id FROM sweeps UNION SELECT network_id FROM steps)"""


class Inputs:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._networks: Cache[Network] = Cache()
        self.settings = lru_cache(maxsize=4096)(self._settings)

    def put_network(self, network: Network) -> str:
        """Equal networks get one id. Storing a network again also mends a damaged copy."""
        data = pack_network(network)
        network_id = _digest(data)
        self._database.change(
            """INSERT INTO networks VALUES (?, ?, ?, ?, ?, ?, ?, ?)
            ON CONFLICT (id) DO UPDATE SET used = excluded.used, data = excluded.data""",
            network_id, _sites_key(network), len(network.stores), len(network.facilities),
            time.time(), data, naming.source_of(network).get("name", ""), _inputs_key(network),
        )  # fmt: skip
        self._networks.get(network_id, lambda: network)
        return network_id

    def network(self, network_id: str) -> Network:
        return self._networks.get(network_id, lambda: self._unpack(network_id))

    def _unpack(self, network_id: str) -> Network:
        data = self._packed(network_id)
        with damage_named("network"):
            return unpack_network(data)

    def _settings(self, network_id: str) -> Settings:
        """For a list of runs, whose networks would not all fit the cache."""
        data = self._packed(network_id)
        with damage_named("network"):
            return unpack_settings(data)

    def _packed(self, network_id: str) -> bytes:
        query = "SELECT CAST(data AS BLOB) AS data FROM networks WHERE id = ?"
        rows = self._database.rows(query, network_id)
        if not rows:
            raise MissingError("network")
        return rows[0]["data"]

    def put_upload(self, data: bytes) -> str:
        limits.UPLOAD.check(len(data))
        upload_id = new_id()
        self._database.change("INSERT INTO uploads VALUES (?, ?, ?)", upload_id, time.time(), data)
        return upload_id

    def upload(self, upload_id: str) -> bytes:
        rows = self._database.rows("SELECT data FROM uploads WHERE id = ?", upload_id)
        if not rows:
            raise MissingError("upload")
        return rows[0]["data"]

    def tidy(self, now: float) -> None:
        """Drop uploads after a day, and networks that no study uses after a month."""
        for table, spare, days in (("uploads", SPARE_UPLOADS, 1), ("networks", SPARE_NETWORKS, 30)):
            self._database.change(
                f"""DELETE FROM {table} WHERE id IN (
                    SELECT id FROM (
                        SELECT id, used, sum(size) OVER (ORDER BY used DESC) AS held FROM ({spare}))
                    WHERE used < ? OR held > ?)""",
                now - days * DAY, SPARE_BYTES,
            )  # fmt: skip
        self._database.shrink()


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def _inputs_key(network: Network) -> str:
    """Equal for networks that differ only in their notes."""
    tables = (hash_pandas_object(table).to_numpy() for table in (network.sites, network.lanes))
    figures = b"".join(array.tobytes() for array in (*tables, network.repair_hours))
    return _digest(
        f"{network.product_names}{network.settings.model_dump_json()}".encode() + figures
    )


def _sites_key(network: Network) -> str:
    """Equal for networks that differ only in volumes, costs, rules and settings."""
    sites = network.sites
    places = sites[["x", "y", "lat", "lon"]].fillna(0).to_numpy(dtype="<f8")
    return _digest("\0".join(sites["id"]).encode() + places.tobytes())

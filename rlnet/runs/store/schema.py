"""The database's format. A released step is never edited: a change is a new step at the end."""

APPLICATION_ID = int.from_bytes(b"rlnt")

FORMAT_1 = (
    """CREATE TABLE networks (
        id TEXT PRIMARY KEY,        -- a hash of `data`
        sites TEXT NOT NULL,        -- a hash of the sites' ids and positions
        stores INTEGER NOT NULL,
        facilities INTEGER NOT NULL,
        used REAL NOT NULL,
        data BLOB NOT NULL
    )""",
    """CREATE TABLE uploads (
        id TEXT PRIMARY KEY,
        used REAL NOT NULL,
        data BLOB NOT NULL
    )""",
    """CREATE TABLE sweeps (
        id TEXT PRIMARY KEY,
        name TEXT NOT NULL,
        parameter TEXT NOT NULL,
        network_id TEXT NOT NULL REFERENCES networks,
        base_id TEXT REFERENCES runs ON DELETE SET NULL,
        created REAL NOT NULL
    )""",
    """CREATE TABLE runs (
        id TEXT PRIMARY KEY,
        name TEXT NOT NULL,
        network_id TEXT NOT NULL REFERENCES networks,
        options TEXT NOT NULL,      -- JSON
        start_id TEXT REFERENCES runs ON DELETE SET NULL,
        sweep_id TEXT REFERENCES sweeps ON DELETE CASCADE,
        value REAL,
        state TEXT NOT NULL,
        message TEXT NOT NULL DEFAULT '',
        turn INTEGER NOT NULL DEFAULT 0,    -- the queue takes the lowest first
        ticket TEXT UNIQUE,         -- names the attempt under way; other attempts are ignored
        stopping INTEGER NOT NULL DEFAULT 0,
        spent REAL NOT NULL DEFAULT 0,      -- seconds, before the attempt under way
        created REAL NOT NULL,
        queued REAL NOT NULL,
        started REAL NOT NULL DEFAULT 0,
        version INTEGER NOT NULL DEFAULT 0,
        summary TEXT,               -- JSON
        CHECK ((state = 'running') = (ticket IS NOT NULL))
    )""",
    "CREATE INDEX runs_by_state ON runs (state)",
    "CREATE INDEX runs_by_network ON runs (network_id)",
    "CREATE INDEX runs_by_sweep ON runs (sweep_id)",
    """CREATE TABLE fronts (
        run_id TEXT PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
        data BLOB NOT NULL
    )""",
    """CREATE TABLE pins (
        id TEXT PRIMARY KEY,
        name TEXT NOT NULL,
        network_id TEXT NOT NULL REFERENCES networks,
        run_id TEXT REFERENCES runs ON DELETE SET NULL,
        total_cost REAL NOT NULL,
        tardiness REAL NOT NULL,
        created REAL NOT NULL,
        data BLOB NOT NULL
    )""",
    # One row: what the dispatcher wants every server process to know about the workers.
    "CREATE TABLE service (compiling INTEGER NOT NULL, notice TEXT NOT NULL)",
    "INSERT INTO service VALUES (0, '')",
)

MIGRATIONS: tuple[tuple[str, ...], ...] = (FORMAT_1,)
"""Step n takes a database from format n − 1 to format n."""

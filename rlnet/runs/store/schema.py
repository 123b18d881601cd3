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

FORMAT_2 = (
    """CREATE TABLE studies (
        id TEXT PRIMARY KEY,
        name TEXT,                  -- NULL until the planner gives one
        step INTEGER NOT NULL,      -- the step that stands: later ones have been undone
        live INTEGER NOT NULL DEFAULT 1,
        used REAL NOT NULL
    )""",
    """CREATE TABLE steps (
        study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
        number INTEGER NOT NULL,
        network_id TEXT NOT NULL REFERENCES networks,
        PRIMARY KEY (study_id, number)
    )""",
    "ALTER TABLE networks ADD COLUMN name TEXT NOT NULL DEFAULT ''",
    # A hash of all but its notes, which change no plan.
    "ALTER TABLE networks ADD COLUMN inputs TEXT",
    "UPDATE networks SET inputs = id",
    "ALTER TABLE runs ADD COLUMN study_id TEXT REFERENCES studies ON DELETE CASCADE",
    "ALTER TABLE sweeps ADD COLUMN study_id TEXT REFERENCES studies ON DELETE CASCADE",
    "ALTER TABLE pins ADD COLUMN study_id TEXT REFERENCES studies ON DELETE CASCADE",
    # The N of "Run N", counted within the study.
    "ALTER TABLE runs ADD COLUMN number INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE runs ADD COLUMN changes TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE runs ADD COLUMN passing INTEGER NOT NULL DEFAULT 0",
    # Seconds spent before it was last asked to keep improving.
    "ALTER TABLE runs ADD COLUMN earlier REAL NOT NULL DEFAULT 0",
    "CREATE INDEX runs_by_study ON runs (study_id)",
    # All that format 1 holds becomes one study, so that any two of its plans still compare.
    """INSERT INTO studies (id, name, step, used)
    SELECT lower(hex(randomblob(16))), 'Earlier runs', 1, created
    FROM (SELECT created FROM runs UNION SELECT created FROM pins) ORDER BY created DESC LIMIT 1""",
    """INSERT INTO steps SELECT studies.id, 1, network_id FROM studies, (
        SELECT network_id, created, sweep_id IS NOT NULL AS rank FROM runs
        UNION SELECT network_id, created, 2 FROM pins)
    WHERE network_id IN (SELECT id FROM networks) ORDER BY rank, created DESC LIMIT 1""",
    "UPDATE runs SET study_id = (SELECT id FROM studies), number = rowid",
    "UPDATE sweeps SET study_id = (SELECT id FROM studies)",
    "UPDATE pins SET study_id = (SELECT id FROM studies)",
)

MIGRATIONS: tuple[tuple[str, ...], ...] = (FORMAT_1, FORMAT_2)
"""Step n takes a database from format n − 1 to format n."""

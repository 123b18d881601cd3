"""The SQLite database, and what it keeps: studies, networks, runs, sweeps and pins."""

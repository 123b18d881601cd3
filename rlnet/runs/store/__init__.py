"""The SQLite database, and what it keeps: networks, runs, sweeps and pins."""

"""What each table holds, and the role of each of its columns."""

"""The dashboard: the only importer of Dash."""

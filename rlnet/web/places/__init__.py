"""Places in the dashboard: settling addresses in the import step, roads, and "where else?"."""

"""From tables with roles to sites, volumes, lanes, products and settings."""

"""From one table with roles to its sites, volumes, products or settings."""

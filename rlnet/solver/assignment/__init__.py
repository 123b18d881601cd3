"""The best flows of one fixed design, and its curve of cost against tardiness."""

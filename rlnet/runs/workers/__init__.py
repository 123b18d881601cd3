"""The processes that solve: on this machine (`local`) or through Celery (`remote`)."""

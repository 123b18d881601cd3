"""Serving the dashboard over HTTP, behind its guard."""

from rlnet.web.server.wsgi import create_server, guarded_app, serve

__all__ = ["create_server", "guarded_app", "serve"]

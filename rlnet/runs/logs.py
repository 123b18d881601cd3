"""One line for each event, on standard error, where a terminal or a container shows it."""

import logging

FORMAT = "%(asctime)s %(levelname)s %(name)s[%(process)d] %(message)s"


def start_logging() -> None:
    """Leaves alone the handlers that a host program has set up."""
    logging.basicConfig(format=FORMAT, datefmt="%Y-%m-%dT%H:%M:%S%z")
    logging.getLogger("rlnet").setLevel(logging.INFO)
    # It warns of every request that waits for a thread, which is ordinary for a page that loads.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)

"""`python app.py` starts the dashboard. A WSGI server loads `app:server`."""

import sys

if __name__ == "__main__":
    from rlnet.cli import main

    sys.exit(main(["serve", *sys.argv[1:]]))
else:
    from rlnet.web.server import create_server

    server = create_server()

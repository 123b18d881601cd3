"""`python -m rlnet`."""

from rlnet.cli import main

if __name__ == "__main__":
    raise SystemExit(main())

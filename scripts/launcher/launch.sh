#!/usr/bin/env bash
# Run launch.py with the first Python that is new enough.
here=$(dirname "$0")
for python in ${PYTHON:+"$PYTHON"} "$here/../../.venv/bin/python" python3 python python3.{14,13,12,11}; do
    if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
        exec "$python" "$here/launch.py" "$@"
    fi
done
echo "rlnet needs Python 3.11 or later. Install it, or put its path in the variable PYTHON." >&2
exit 1

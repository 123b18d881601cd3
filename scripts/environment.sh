# Sourced by the scripts beside it: a virtual environment in .venv that matches pyproject.toml.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv

say() { printf '%s\n' "$@" >&2; }

find_python() {
    local name
    for name in ${PYTHON:+"$PYTHON"} python3 python python3.{14,13,12,11}; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    say "rlnet needs Python 3.11 or later. Install it, or name it: PYTHON=/path/to/python $0"
    return 1
}

# Git Bash on Windows gets Scripts/ in place of bin/.
venv_bin() { if [ -d "$venv/Scripts" ]; then echo "$venv/Scripts"; else echo "$venv/bin"; fi; }

# set_up NAME [EXTRAS]: install rlnet, unless that was done for this pyproject.toml in this folder.
set_up() {
    local stamp=$venv/installed-for-$1 wanted python
    wanted="$root $(cksum <"$root/pyproject.toml")"
    if ! "$(venv_bin)/python" -c 'import pip' 2>/dev/null; then
        python=$(find_python)
        if ! "$python" -m venv --clear "$venv"; then
            say "Could not make $venv. On Debian or Ubuntu, first: sudo apt-get install python3-venv"
            return 1
        fi
    fi
    bin=$(venv_bin)
    if [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ]; then
        say "Installing rlnet and what it needs in $venv. This takes a minute or two, once."
        (cd "$root" && "$bin/python" -m pip install --quiet --disable-pip-version-check -e ".${2:-}")
        echo "$wanted" >"$stamp"
    fi
}

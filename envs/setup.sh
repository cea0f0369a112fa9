# Sourced by ./reproduce and ./check, from the repository's root.

# Build .venv from the lock named in $1 unless it is up to date, then put it on the PATH.
use_environment() {
    local lock="envs/$1" stamp=".venv/installed-$1" wanted
    wanted="$(cat envs/requirements*.txt pyproject.toml | cksum)"

    # An environment holds absolute paths, so one that was moved or copied is of no use.
    if [ "$(cat .venv/location 2>/dev/null)" != "$(pwd -P)" ] || [ ! -x .venv/bin/python ]; then
        local python
        python="$(find_python)"
        "$python" -m venv --clear .venv
        pwd -P >.venv/location
    fi
    if [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ]; then
        echo "Installing $lock into .venv (a few minutes, once)." >&2
        .venv/bin/python -m pip install --requirement "$lock" |
            sed "/^Requirement already satisfied/d" >&2
        .venv/bin/python -m pip install --quiet --no-deps --no-build-isolation --editable . >&2
        echo "$wanted" >"$stamp"
    fi
    export VIRTUAL_ENV="$PWD/.venv" PATH="$PWD/.venv/bin:$PATH"
}

find_python() {
    local name
    for name in ${PYTHON:+"$PYTHON"} python3 python3.13 python3.12 python3.11 python; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    echo "Python 3.11 or later is needed. Set PYTHON to its path if it is not on the PATH." >&2
    return 1
}

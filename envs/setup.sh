# Sourced by ./reproduce and ./check, from the repository's root.

LOCKED_PYTHONS="3.11 3.12 3.13" # the versions for which every pin has a wheel
PYTORCH_CPU_INDEX="https://download.pytorch.org/whl/cpu"

# Build .venv from the lock named in $1 unless it is up to date, then put it on the PATH.
use_environment() {
    local lock="envs/$1" stamp=".venv/installed-$1" build wanted
    build="${VQTSP_TORCH:-$(cat .venv/torch-build 2>/dev/null || echo cpu)}"
    if [ "$build" != cpu ] && [ "$build" != gpu ]; then
        echo "VQTSP_TORCH must be cpu or gpu, not '$build'." >&2
        return 1
    fi
    require_a_system_with_torch
    wanted="$(cat envs/requirements*.txt pyproject.toml | cksum)"

    # An environment holds absolute paths, so one that was moved or copied is of no use.
    if [ "$(cat .venv/location 2>/dev/null)" != "$(pwd -P)" ] || [ ! -x .venv/bin/python ]; then
        local python
        python="$(find_python)"
        "$python" -m venv --clear .venv
        pwd -P >.venv/location
    fi
    if [ "$(cat "$stamp" .venv/torch-build 2>/dev/null)" != "$wanted"$'\n'"$build" ]; then
        echo "Installing $lock into .venv (a few minutes, once)." >&2
        rm -f "$stamp"
        install_torch "$build"
        pip_install --requirement "$lock"
        pip_install --quiet --no-deps --no-build-isolation --editable .
        slim_and_compile
        echo "$build" >.venv/torch-build
        echo "$wanted" >"$stamp"
    fi
    export VIRTUAL_ENV="$PWD/.venv" PATH="$PWD/.venv/bin:$PATH"
}

# On a Mac, the pinned Torch has wheels only for Apple silicon with macOS 14 or later.
require_a_system_with_torch() {
    [ "$(uname)" = Darwin ] || return 0
    local version
    version="$(sw_vers -productVersion)"
    if [ "$(uname -m)" != arm64 ] || [ "${version%%.*}" -lt 14 ]; then
        echo "Torch has no build for macOS $version on $(uname -m). A Mac needs Apple silicon" \
            "and macOS 14 or later, outside Rosetta. Otherwise use a Linux container." >&2
        return 1
    fi
}

pip_install() {
    .venv/bin/python -m pip install --no-compile "$@" | sed "/^Requirement already satisfied/d" >&2
}

# The libraries' own tests would add 250 MB: Torch's test programs, and the others' bytecode.
slim_and_compile() {
    rm -rf .venv/lib/*/site-packages/torch/{test,bin/test_*}
    # A few files are templates, or for a newer Python. Like pip, pass over them.
    .venv/bin/python -m compileall -qq -j 0 -x /tests/ .venv/lib || true
}

# Install the build of Torch named in $1. Either one satisfies the lock's plain pin.
install_torch() {
    [ "$(uname)" = Linux ] || return 0 # elsewhere, PyPI's build has no CUDA
    local version index="${VQTSP_TORCH_INDEX:-$PYTORCH_CPU_INDEX}"
    version="$(sed -n "s/^torch==//p" envs/requirements.txt)"
    if [ "$1" = gpu ]; then
        pip_install --no-deps "torch===$version" # unlike ==, this leaves out the CPU build
    elif ! try_cpu_torch "$version" && ! try_cpu_torch "$version" --index-url "$index"; then
        echo "No CPU build of Torch $version was to be had from pip's index or $index, so this" \
            "takes the CUDA build: 3 GB more to download, and a .venv of about 5 GB." >&2
    fi
}

try_cpu_torch() {
    echo "Looking for the CPU build of Torch in ${3:-the index that pip is set up with}." >&2
    pip_install --quiet --no-deps --retries 2 "torch==$1+cpu" "${@:2}" 2>/dev/null
}

# Print the name of a Python that the lock serves. If PYTHON is set, only that one is tried.
find_python() {
    local name version seen="" names=(python3 python3.13 python3.12 python3.11 python)
    [ -z "${PYTHON:-}" ] || names=("$PYTHON")
    for name in "${names[@]}"; do
        version="$("$name" -c 'import sys; print("%d.%d" % sys.version_info[:2])' 2>/dev/null)" || continue
        if [[ " $LOCKED_PYTHONS " == *" $version "* ]]; then
            echo "$name"
            return
        fi
        seen="${seen:-$name is Python $version}"
    done
    echo "The lock serves Python ${LOCKED_PYTHONS// /, }, but ${seen:-none was found}." \
        "Set PYTHON to the path of one of those." >&2
    return 1
}

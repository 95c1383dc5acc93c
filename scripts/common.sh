# shellcheck shell=bash
# Helpers that the other scripts source.

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

apt_get() {
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq "$@" >/dev/null
}

apt_install() {
    apt_get update
    apt_get install -y --no-install-recommends "$@"
}

# Installs the Python packages that the scripts and linters need, and sets $python_tools to their folder of commands.
prepare_python() {
    local venv=$1/target/python
    python_tools=$venv/bin
    if ! cmp -s "$1/tools/drape/requirements.txt" "$venv/requirements.txt"; then
        python3 -m venv "$venv" 2>/dev/null || { apt_install python3-venv && python3 -m venv "$venv"; }
        "$python_tools/pip" install --quiet --requirement "$1/tools/drape/requirements.txt" >&2
        cp "$1/tools/drape/requirements.txt" "$venv"
    fi
}

# Installs Blender as a Python module, in a virtual environment at $1.
prepare_blender() {
    python3.11 -m venv --help >/dev/null 2>&1 || apt_install python3.11-venv
    if ! ldconfig -p | grep libXrender >/dev/null; then
        apt_install libxrender1 libxi6 libxkbcommon0 libxfixes3 libxxf86vm1 libsm6 libgl1
    fi
    python3.11 -m venv "$1"
    "$1/bin/pip" install --quiet bpy==5.0.1
}

# Builds the command, makes sure that it has an adapter, and sets $toile to its path.
# Arguments after the first go to `cargo build`.
prepare_toile() {
    local root=$1
    shift
    if ! command -v cargo >/dev/null; then
        echo "cargo was not found. Install Rust from https://rustup.rs, then run this again." >&2
        exit 1
    fi
    # Mesa prints noise without it.
    export XDG_RUNTIME_DIR=${XDG_RUNTIME_DIR:-${TMPDIR:-/tmp}}
    cargo build --release --locked --manifest-path "$root/Cargo.toml" --bin toile "$@"
    toile=${CARGO_TARGET_DIR:-$root/target}/release/toile
    "$root/scripts/ensure-adapter" "$toile"
}

# Sourced by the scripts that build crates outside the workspace.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cd "$root"

# One target folder for all, so that each dependency is compiled once.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

step() { printf '== %s\n' "$*"; }

fail() {
    printf 'error: %s\n' "$*" >&2
    exit 1
}

# new_crate FOLDER DEPENDENCY...: a package named after its folder, with an empty `src`.
new_crate() {
    local folder=$1
    shift
    mkdir -p "$folder/src"
    cat >"$folder/Cargo.toml" <<TOML
[package]
name = "$(basename "$folder")"
edition = "2024"

[profile.dev]
debug = "line-tables-only"

[dependencies]
$(printf '%s\n' "$@")
TOML
    # The workspace's versions, which are compiled already.
    cp "$root/Cargo.lock" "$folder"
}

di_core_by_path="di-core = { path = \"$root/di-core\" }"

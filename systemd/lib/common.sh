# shellcheck shell=bash
# Reporting, and writing files so that a power cut leaves either the old or the new.

changes=0

# Every step that alters the system says so through this.
changing() {
    changes=$((changes + 1))
    echo "$*"
}

warn() { echo "install.sh: $*" >&2; }

die() {
    warn "error: $*"
    exit 1
}

# replace_file PATH [MODE], with the content on standard input
replace_file() {
    mkdir -p "$(dirname "$1")"
    cat >"$1.new"
    [[ -z ${2-} ]] || chmod "$2" "$1.new"
    sync "$1.new"
    mv -f "$1.new" "$1"
}

remove() {
    [[ -e $1 || -L $1 ]] || return 0
    changing "Removing $1"
    rm -rf "$1"
}

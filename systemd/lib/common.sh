# shellcheck shell=bash
# Paths, reporting, and writing files so that a power cut leaves either the old or the new.
# shellcheck disable=SC2034  # the other files use them

export LC_ALL=C.UTF-8 PATH=$PATH:/usr/sbin:/sbin
umask 022

HOME_DIR=/usr/lib/armcoach
SETTINGS=/etc/armcoach/settings.toml
STATE=/var/lib/armcoach
BOOT=/boot/firmware
BOOT_CONFIG=$BOOT/config.txt
BLUEZ_CONFIG=/etc/bluetooth/main.conf
UNIT=armcoach.service
REBOOT_NEEDED=/run/armcoach-reboot-needed

changes=0

# Every step that alters the system says so through this.
changing() {
    changes=$((changes + 1))
    echo "$*"
}

warn() { echo "armcoach: $*" >&2; }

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

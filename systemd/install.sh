#!/usr/bin/env bash
# Builds the package from this checkout and installs it. The package's own copy only sets options.
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")
# shellcheck source-path=SCRIPTDIR
source "$here/lib/all.sh"

usage() {
    cat <<END
usage: sudo systemd/install.sh [--low-power | --no-low-power | --uninstall [--purge]]

With no option, installs this checkout or upgrades to it, and starts the service.
  --low-power     also switch off the LED, HDMI and Wi-Fi while nothing uses them;
                  upgrades keep this, and Wi-Fi is on for 10 minutes after every boot
  --no-low-power  undo that
  --uninstall     remove the program; keep settings and history
  --purge         with --uninstall: delete settings and history too
END
}

check_system() {
    ((EUID == 0)) || die "this needs root. Run it with sudo."
    has_systemd || die "systemd is not running. Run this on the Pi itself."
    take_lock
}

# install_armcoach on|off|"": the choice of low-power mode
install_armcoach() {
    local package scratch=/var/tmp/armcoach-install
    if [[ -e $here/package ]]; then
        rm -rf "$scratch"
        mkdir -m 700 "$scratch"
        package=$(bash "$here/package/build.sh" "$scratch")
        install_package "$package" "$scratch"
        rm -rf "$scratch"
    fi
    systemctl --quiet is-enabled "$UNIT" || systemctl --quiet enable "$UNIT"
    choose_low_power "$1"

    # shellcheck disable=SC2154  # common.sh counts them
    if ((changes == 0)); then
        echo "Nothing to change: armcoach is up to date and running."
        return
    fi
    sync
    echo "armcoach is running, and starts whenever the device is switched on."
    echo "Pitch limits need the player's age, and by default count only during a game:"
    echo "choose 'Start a game' in the device's menu before the first pitch."
    [[ ! -e $REBOOT_NEEDED ]] || echo "Reboot to finish: sudo reboot"
}

uninstall_armcoach() {
    if has_script_install; then
        remove_script_install
        restore_system
        systemctl daemon-reload
    fi
    dpkg --remove armcoach
}

case "$*" in
"")
    check_system
    install_armcoach ""
    ;;
--low-power)
    check_system
    install_armcoach on
    ;;
--no-low-power)
    check_system
    install_armcoach off
    ;;
--uninstall)
    check_system
    uninstall_armcoach
    echo "armcoach is removed. Any settings and history stay in $SETTINGS and $STATE."
    ;;
"--uninstall --purge" | "--purge --uninstall")
    check_system
    uninstall_armcoach
    dpkg --purge armcoach
    [[ ! -e $here/package ]] || sh "$here/package/postrm" purge # for data that no package owned
    echo "armcoach is removed, with its settings and history."
    ;;
-h | --help)
    usage
    ;;
*)
    usage >&2
    exit 2
    ;;
esac

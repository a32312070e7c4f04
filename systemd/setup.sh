#!/usr/bin/env bash
# What the package does to the system as it comes and goes. dpkg runs it.
set -euo pipefail
# shellcheck source-path=SCRIPTDIR
source "${0%/*}/lib/all.sh"

UPGRADING=/run/armcoach-upgrading

case $1 in
configure)
    take_over_script_install
    systemd-sysusers armcoach.conf
    if [[ ! -e $SETTINGS ]]; then
        changing "Writing $SETTINGS"
        replace_file "$SETTINGS" </usr/share/armcoach/device/settings.toml
    fi
    prepare_system
    # An upgrade leaves a disabled service so.
    [[ -e $UPGRADING ]] || systemctl --quiet --no-reload enable "$UNIT" armcoach-card.service
    rm -f "$UPGRADING"
    if has_systemd; then
        systemctl daemon-reload
        if systemctl --quiet is-enabled "$UNIT" && ! systemctl --quiet restart "$UNIT"; then
            warn "the service did not start. See: journalctl -u armcoach"
        fi
    fi
    fault=$(kernel_fault)
    [[ -z $fault ]] || warn "$fault"
    [[ ! -e $REBOOT_NEEDED ]] || echo "Reboot to finish: sudo reboot"
    ;;
upgrade)
    # It imports some parts late, and must not mix two versions.
    ! has_systemd || systemctl --quiet stop "$UNIT"
    touch "$UPGRADING"
    ;;
remove)
    ! has_systemd || systemctl --quiet stop "$UNIT"
    systemctl --quiet --no-reload disable "$UNIT" "$POWER_UNIT" armcoach-card.service
    systemctl reset-failed "$UNIT" 2>/dev/null || true
    rm -f "$UPGRADING"
    remove_old_links
    restore_system
    ;;
esac

#!/usr/bin/env bash
# At each start: installs the newest package on the boot drive, if it is newer than the one in use,
# and takes new settings from there.
# Nobody is at a terminal, so the outcome goes to a text file on that drive.
set -euo pipefail
shopt -s nullglob
# shellcheck source-path=SCRIPTDIR
source "${0%/*}/lib/all.sh"

REPORT=$BOOT/armcoach-status.txt
FIRST_BOOT=armcoach-first-boot.service
SCRATCH=/var/tmp/armcoach-install
export ARMCOACH_NETWORK_WAIT_S=${ARMCOACH_NETWORK_WAIT_S:-300}

# report LINE...: with line ends that every editor shows.
report() { printf '%s\n' "$@" | sed 's/\r*$/\r/' | replace_file "$REPORT"; }

# By name, so that one cut short in copying is still found, and reported.
newest_package() {
    printf '%s\n' "$BOOT"/{,armcoach/}armcoach_*.deb | awk -F / 'NF { print $NF "\t" $0 }' |
        sort --version-sort | tail -n 1 | cut -f 2
}

is_due() {
    local name=${1##*/armcoach_} installed
    installed=$(installed_version)
    [[ -z $(cut_short "$SCRATCH") ]] || return 0
    dpkg --compare-versions "${name%%_*}" gt "$installed" && return 0
    [[ -e /etc/systemd/system/$FIRST_BOOT && ${name%%_*} == "$installed" ]]
}

end_first_boot() { rm -f /etc/systemd/system/{,multi-user.target.wants/}"$FIRST_BOOT"; }

# On a kernel that cannot advertise, the next start tries for a newer one instead.
ask_to_pair() {
    [[ -e /etc/systemd/system/$FIRST_BOOT && -z $(kernel_fault) ]] || return 0
    install -o armcoach -g armcoach -m 600 /dev/null "$STATE/ask-to-pair"
    end_first_boot
    [[ -e $REBOOT_NEEDED ]] || systemctl --quiet try-restart "$UNIT" # it looks as it starts
}

restart_if_needed() {
    [[ -e $REBOOT_NEEDED ]] || return 0
    sync
    systemctl reboot
    exit
}

# attempt PACKAGE: in a shell of its own, where the first error ends it.
attempt() {
    install -d -m 700 "$SCRATCH"
    rm -rf "$SCRATCH/root"
    bash -euo pipefail -c 'source "$0"; take_lock; install_package "$@"' \
        "${0%/*}/lib/all.sh" "$1" "$SCRATCH" &>"$SCRATCH/log"
}

said() { sed -n "s/^armcoach: $1: \(.\)/\u\1/p" "$SCRATCH/log"; }

main() {
    local package status=0 next="It tries again at the next start."
    package=$(newest_package)
    if [[ -n $(installed_version) ]] && has_new_settings; then
        report "$(take_settings)"
        [[ -n $package ]] || return 0
    fi
    if [[ -z $package ]]; then
        report "There is no armcoach package on this drive. Copy the card's files again."
        return 1
    elif ! is_due "$package"; then
        end_first_boot
        return
    fi
    # Imager's own set-up comes first: the user, the name and the network.
    timeout 600 systemctl is-system-running --wait >/dev/null || true
    prepare_wifi
    restart_if_needed

    report "Installing ${package##*/}. If you can read this, it was switched off too soon." "$next"
    attempt "$package" || status=$?
    if ((status == 0)); then
        report "armcoach $(installed_version) is installed." "$(said warning)" \
            "$(! has_new_settings || take_settings)"
        ask_to_pair
        rm -rf "$SCRATCH"
        restart_if_needed
        return
    elif ((status == WENT_BACK)); then
        # Another try would stop the device at every start, with the same end.
        mv "$package" "$package.failed"
        next="The package is renamed to end in .failed, and is not tried again."
    fi
    report "${package##*/} was not installed." "$(said error)" "$next" "" "The last steps:" \
        "$(tail -n 40 "$SCRATCH/log")"
    return 1
}

main

# shellcheck shell=bash
# What needs apt's network.

# A new image is often still busy with its own apt run. A builder's own settings are kept.
apt_get() {
    DEBIAN_FRONTEND=noninteractive apt-get -q -y -o DPkg::Lock::Timeout=300 \
        -o DPkg::Options::=--force-confold --no-install-recommends "$@"
}

is_offered() { [[ $(apt-cache policy "$1") =~ Candidate:\ [0-9] ]]; }

# missing_from PACKAGE FIELD
missing_from() {
    local name states
    states=$(dpkg-query --show --showformat '<${Package} ${db:Status-Status}>')
    for name in $(dpkg-deb --field "$1" "$2" | tr , '\n' | grep -o '^ *[a-z0-9.+-]*'); do
        [[ $states == *"<$name installed>"* ]] || echo "$name"
    done
}

# A Pi has no clock of its own, and apt refuses lists from the future, so it keeps trying.
refresh_lists() {
    local until_s=$((SECONDS + ${ARMCOACH_NETWORK_WAIT_S:-0}))
    until apt_get -qq --error-on=any update; do
        ((SECONDS < until_s)) || return 1
        sleep 10
    done
}

# Unlike apt, dpkg cannot wait for another install, and would fail with the service stopped.
wait_for_dpkg() {
    local until_s=$((SECONDS + 300))
    while [[ $(lslocks --noheadings --notruncate --output PATH) == */dpkg/lock* ]]; do
        ((SECONDS < until_s)) || die "another program is installing packages. Try again later."
        sleep 2
    done
}

# What a power cut left half done. A package may have been unpacked before one that it needs.
repair_packages() {
    wait_for_dpkg
    [[ -n $(dpkg --audit)$(ls /var/lib/dpkg/updates) ]] || return 0
    dpkg --configure --pending 9>&- && return 0
    refresh_lists || true
    apt_get --no-remove --fix-broken install || true
}

# install_dependencies PACKAGE: before it, so that the old version runs on if this fails.
install_dependencies() {
    local name missing is_online=1
    mapfile -t missing < <(missing_from "$1" Depends)
    if ((${#missing[@]})) && ! refresh_lists; then
        is_online=0
        warn "apt's lists could not be refreshed; trying the old ones"
    fi
    for name in $(missing_from "$1" Recommends); do
        if is_offered "$name"; then
            missing+=("$name")
        else
            warn "apt has no $name, which comes with Raspberry Pi OS; going on without it"
        fi
    done
    ((${#missing[@]})) || return 0

    changing "Installing from apt: ${missing[*]}"
    apt_get --mark-auto install "${missing[@]}" && return 0
    ((is_online)) || die "there is no network, and the first install needs one." \
        "A Zero joins only 2.4 GHz with WPA2." \
        "If the Wi-Fi's name, password or country was wrong, write the card again."
    die "apt failed. Check the network, the date and the free space."
}

# Raspberry Pi OS has shipped kernels that cannot advertise. It never stops an install.
upgrade_faulty_kernel() {
    local before kernels
    [[ -n $(kernel_fault) ]] || return 0
    before=$(installed_kernels)
    mapfile -t kernels < <(grep -o '^linux-image-rpi-[^ ]*' <<<"$before")
    if ((${#kernels[@]})) && refresh_lists; then
        apt_get --only-upgrade install "${kernels[@]}" || true
    fi
    if [[ $(installed_kernels) == "$before" ]]; then
        warn "warning: $(kernel_fault)"
    else
        changing "Upgraded the kernel, since this one cannot advertise over Bluetooth"
        touch "$REBOOT_NEEDED"
    fi
}

installed_kernels() {
    dpkg-query --show --showformat '${binary:Package} ${Version} ${db:Status-Status}\n' \
        'linux-image-*' 2>/dev/null | grep ' installed$' || true
}

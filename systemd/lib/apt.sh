# shellcheck shell=bash
# Installs what a package list names and the system lacks.

is_offered() { [[ $(apt-cache policy "$1") =~ Candidate:\ [0-9] ]]; }

# install_packages LIST
install_packages() {
    local name states missing=() optional=()
    states=$(dpkg-query --show --showformat '<${Package} ${db:Status-Status}>')
    while read -r name; do
        if [[ $states == *"<${name#\?} installed>"* ]]; then
            continue
        elif [[ $name == \?* ]]; then
            optional+=("${name#\?}")
        else
            missing+=("$name")
        fi
    done < <(grep -E '^[?a-z]' "$1")

    if ((${#missing[@]})); then
        apt-get -qq update || warn "apt's lists could not be refreshed; trying the old ones"
    fi
    for name in "${optional[@]}"; do
        if is_offered "$name"; then
            missing+=("$name")
        else
            warn "apt has no $name, which comes with Raspberry Pi OS; going on without it"
        fi
    done
    ((${#missing[@]})) || return 0

    changing "Installing from apt: ${missing[*]}"
    # A new image is often still busy with its own apt run.
    DEBIAN_FRONTEND=noninteractive apt-get -q -y -o DPkg::Lock::Timeout=300 \
        install --no-install-recommends "${missing[@]}" ||
        die "apt failed. Check the network, the date and the free space, then run this again."
}

# shellcheck shell=bash
# Installs a package file, as install.sh and the card both do.

take_lock() {
    exec 9>/run/armcoach-install.lock
    flock --nonblock 9 || die "another install is running."
}

# Prints nothing unless it is wholly installed.
installed_version() {
    dpkg-query --show --showformat '${db:Status-Status} ${Version}' armcoach 2>/dev/null |
        sed -n 's/^installed //p' || true
}

# is_installed PACKAGE: by content, since a checkout changes more often than its version.
is_installed() {
    [[ -n $(installed_version) ]] &&
        cmp -s <(dpkg-deb --info "$1" md5sums) <(dpkg-query --control-show armcoach md5sums)
}

# pack_installed FOLDER: prints the path of a file that brings back what is installed, if any is.
pack_installed() {
    local name root=$1/root
    if has_script_install; then
        pack_script_install "$1/packing" && mv "$1/packing" "$1/previous.tar" || return
        echo "$1/previous.tar"
    elif [[ -n $(installed_version) ]]; then
        mkdir -p "$root/DEBIAN"
        dpkg-query --status armcoach | grep -v '^Status:\|^Config-Version:' >"$root/DEBIAN/control"
        for name in $(dpkg-query --control-list armcoach); do
            cp "$(dpkg-query --control-path armcoach "$name")" "$root/DEBIAN/$name" || return
        done
        # A system may be set to leave out the documents.
        dpkg-query --listfiles armcoach | sed -n 's|^/usr|usr|p' |
            tar --create -C / --no-recursion --ignore-failed-read -T - 2>/dev/null |
            tar --extract -C "$root" || return
        dpkg-deb -Znone --build "$root" "$1/packing" >/dev/null || return
        sync "$1/packing" && mv "$1/packing" "$1/previous.deb" || return
        echo "$1/previous.deb"
    fi
}

# The unit is Type=notify, so this succeeds only once the daemon is coaching.
# Within a trap, a bare return would give the status that sprang it.
start_service() {
    systemctl --quiet is-active "$UNIT" && return 0
    changing "Starting $UNIT"
    systemctl --quiet start "$UNIT" && return 0
    journalctl --unit "$UNIT" --lines 20 --output cat --no-pager >&2
    return 1
}

# switch_to FILE
switch_to() {
    if [[ $1 == *.tar ]]; then unpack_script_install "$1"; else dpkg --install "$1"; fi 9>&- &&
        start_service
}

# cut_short FOLDER: prints the way back from an upgrade that a power cut left unfinished, if any.
cut_short() { compgen -G "$1/previous.*" || true; }

# install_package PACKAGE SCRATCH_FOLDER
install_package() {
    local kept previous
    dpkg-deb --fsys-tarfile "$1" >/dev/null || die "${1##*/} is damaged. Copy it again."
    repair_packages
    if [[ -n $(installed_version) ]] && systemctl --quiet is-active "$UNIT"; then
        rm -f "$2"/previous.* # what runs now is the better way back
        drop_history_backup
    fi
    kept=$(cut_short "$2")
    if [[ -z $kept ]] && is_installed "$1"; then
        prepare_system
        start_service || die "the service did not start. See: journalctl -u armcoach"
    else
        install_dependencies "$1"
        previous=${kept:-$(pack_installed "$2")} ||
            die "there is no room to keep the previous version."
        wait_for_dpkg
        changing "Installing ${1##*/}"
        switch_or_go_back "$previous" "$1" "${kept:+resumed}"
    fi
    upgrade_faulty_kernel
}

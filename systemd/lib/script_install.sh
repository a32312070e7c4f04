# shellcheck shell=bash
# Releases before the package were put in /opt by a script. Their files would hide the package's.

OLD_HOME=/opt/armcoach
OLD_COMMAND=/usr/local/bin/armcoach
OLD_FILES=(
    /etc/systemd/system/armcoach{,-power}.service
    /etc/systemd/system/multi-user.target.wants/armcoach.service
    /etc/systemd/system/armcoach.service.wants
    /etc/{sysusers,modules-load}.d/armcoach.conf
    /etc/polkit-1/rules.d/50-armcoach.rules
    "$OLD_COMMAND"
    "$OLD_HOME"
)

has_script_install() { [[ -d $OLD_HOME/releases ]]; }

remove_script_install() {
    local path
    ! has_systemd || systemctl --quiet stop "$UNIT" || true
    for path in "${OLD_FILES[@]}"; do remove "$path"; done
}

# The old paths stay as links, for the drop-ins and programs that name them.
take_over_script_install() {
    local was_low_power=0
    has_script_install || return 0
    ! is_low_power || was_low_power=1
    remove_script_install
    mkdir "$OLD_HOME"
    ln -s "$HOME_DIR" "$OLD_HOME/current"
    ln -s /usr/bin/armcoach "$OLD_COMMAND"
    ((!was_low_power)) || systemctl --quiet --no-reload enable "$POWER_UNIT"
}

remove_old_links() {
    [[ ! -L $OLD_COMMAND ]] || remove "$OLD_COMMAND"
    if has_script_install || [[ ! -L $OLD_HOME/current ]]; then return 0; fi
    remove "$OLD_HOME/current"
    rmdir --ignore-fail-on-non-empty "$OLD_HOME" # a builder may keep files of their own there
}

# pack_script_install ARCHIVE
pack_script_install() { tar --create -P --ignore-failed-read -f "$1" "${OLD_FILES[@]}" 2>/dev/null; }

# unpack_script_install ARCHIVE
unpack_script_install() {
    dpkg --remove armcoach
    tar --extract -P -f "$1"
    prepare_system
    systemctl daemon-reload
}

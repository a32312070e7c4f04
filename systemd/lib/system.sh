# shellcheck shell=bash disable=SC2154  # common.sh counts the changes
# What armcoach needs of the Pi: I2C, Bluetooth and a Wi-Fi that joins.

MODEL=/proc/device-tree/model
# The last file to give an option wins, and Raspberry Pi OS has one of its own.
WIFI_OPTIONS=/etc/modprobe.d/zz-armcoach.conf

has_systemd() { [[ -d /run/systemd/system ]]; }

prepare_i2c() {
    local before=$changes
    if [[ -f $BOOT_CONFIG ]]; then
        enable_i2c "$BOOT_CONFIG" "$(low_power_boot_lines)"
        ((changes == before)) || touch "$REBOOT_NEEDED"
    else
        warn "there is no $BOOT_CONFIG; turn on I2C at 400 kHz yourself"
    fi
    modprobe i2c-dev || warn "i2c-dev did not load; after a kernel update it needs a reboot"
}

prepare_bluetooth() {
    local before=$changes
    [[ -f $BLUEZ_CONFIG ]] || replace_file "$BLUEZ_CONFIG" </dev/null
    use_one_att_channel "$BLUEZ_CONFIG"
    ((changes == before)) || ! has_systemd || systemctl try-restart bluetooth
    # systemd-rfkill remembers this across boots.
    if [[ $(rfkill list bluetooth 2>/dev/null) == *"Soft blocked: yes"* ]]; then
        changing "Unblocking Bluetooth"
        rfkill unblock bluetooth
    fi
}

# A Zero's driver offers WPA3, which its radio cannot do, and so fails on a network that has both
# WPA2 and WPA3 (raspberrypi/linux issue 7634). Other models keep theirs.
prepare_wifi() {
    if [[ -e $WIFI_OPTIONS ]] || ! grep -qsa "Raspberry Pi Zero" "$MODEL"; then return 0; fi
    changing "Turning off WPA3 in $WIFI_OPTIONS"
    replace_file "$WIFI_OPTIONS" <<<"options brcmfmac feature_disable=0x2282000"
    touch "$REBOOT_NEEDED"
}

prepare_system() {
    prepare_i2c
    prepare_bluetooth
    prepare_wifi
}

restore_system() {
    [[ ! -f $BOOT_CONFIG ]] || restore_boot_config "$BOOT_CONFIG"
    [[ ! -f $BLUEZ_CONFIG ]] || restore_bluez_config "$BLUEZ_CONFIG"
    remove "$WIFI_OPTIONS"
}

# Prints nothing for a sound one.
kernel_fault() { "$HOME_DIR/bin/python" -P -m drivers.bluetooth.kernel "$(uname -r)"; }

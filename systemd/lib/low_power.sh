# shellcheck shell=bash
# The installer's --low-power. The choice is kept as whether the unit is enabled.

POWER_UNIT=armcoach-power.service

is_low_power() { systemctl --quiet is-enabled "$POWER_UNIT" 2>/dev/null; }

# With no monitor, the firmware would start the composite output instead.
low_power_boot_lines() { ! is_low_power || echo "enable_tvout=0"; }

# choose_low_power on|off|"": with no choice, the earlier one stands.
choose_low_power() {
    if [[ $1 == on ]] && ! is_low_power; then
        changing "Turning on low-power mode"
        systemctl --quiet enable "$POWER_UNIT"
        echo "The LED, HDMI and Wi-Fi go off once nobody has been logged in for 10 minutes."
        echo "To log in after that, switch the device off and on."
    elif [[ $1 == off ]]; then
        end_low_power
    fi
    if is_low_power && ! systemctl --quiet is-active "$POWER_UNIT"; then
        changing "Starting $POWER_UNIT"
        systemctl --quiet start "$POWER_UNIT"
    fi
    if [[ -f $BOOT_CONFIG ]]; then
        put_boot_lines "$BOOT_CONFIG" "$(low_power_boot_lines)" \
            "Setting the composite output in $BOOT_CONFIG, for the next boot"
    fi
}

# Stopping the unit switches everything on again.
end_low_power() {
    is_low_power || return 0
    changing "Turning off low-power mode"
    systemctl --quiet disable --now "$POWER_UNIT"
}

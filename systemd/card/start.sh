#!/bin/sh
# Run once by the system's own first-boot step. That comes before the network, so it only leaves a
# unit, which tries at each start until armcoach is installed.
set -e
unit=armcoach-first-boot.service

cat >/etc/systemd/system/$unit <<END
[Unit]
Description=armcoach first install from the boot drive
RequiresMountsFor=/boot/firmware
After=NetworkManager.service

[Service]
ExecStart=/bin/bash /boot/firmware/armcoach/card.sh
END
mkdir -p /etc/systemd/system/multi-user.target.wants
ln -sf ../$unit /etc/systemd/system/multi-user.target.wants/$unit

# Imager's firstrun.sh ends with a reboot, and cloud-init does not.
if [ "${1-}" = now ]; then
    systemctl daemon-reload
    systemctl start --no-block $unit
fi

#!/usr/bin/env bash
# usage: build-image.sh SUITE OUT PIP_FILES
# Writes OUT/{kernel,initrd,disk}: a Debian system dressed as a fresh Pi, with no network.
set -euo pipefail
export LC_ALL=C.UTF-8 PATH=$PATH:/usr/sbin:/sbin
umask 022
suite=$1 out=$2 pip_files=$3
here=$(dirname "$(readlink -f "$0")")

SYSTEM=(systemd-sysv udev dbus python3 procps bluez-test-tools python3-bleak
    cloud-init dosfstools sudo
    python3-pip python3-setuptools python3-wheel) # for a release from before the package
# Raspberry Pi OS's Wi-Fi, and what a hotspot for it takes.
WIFI=(network-manager wpasupplicant hostapd dnsmasq-base iproute2 iw)
BOOT_MODULES=(virtio_pci virtio_blk crc32c_generic ext4)
# Bluetooth and Wi-Fi ask for their ciphers by name at run time, so no module depends on them.
MODULES=(virtio_console autofs4 i2c-dev i2c-stub hci_vhci rfcomm mac80211_hwsim
    aes_generic algif_hash algif_skcipher ccm cmac ctr drbg ecb ecdh_generic hmac
    jitterentropy_rng sha512_generic vfat nls_ascii nls_cp437 nls_utf8)
# Installing under emulation is slow, so only this is left for the installer's apt to fetch.
LEFT_OUT=python3-sdnotify

work=$(mktemp -d)
chmod 755 "$work" # apt downloads as its own user
trap 'rm -rf --one-file-system "$work"' EXIT
root=$work/root

host_mirror() {
    # shellcheck disable=SC2016
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p | grep . || {
        echo "apt has no Debian source here: set DEBIAN_MIRROR to the address of one" >&2
        exit 1
    }
}

bootstrap() {
    local mirror packages
    mirror=${DEBIAN_MIRROR:-$(host_mirror)}
    packages=$(grep '^[a-z]' "$here/../../../systemd/apt-packages.txt" | grep -vx "$LEFT_OUT")
    mkdir -m 777 "$work/debs"
    # The hook runs apt outside the guest, on the guest's lists.
    # shellcheck disable=SC2016
    DEBS=$work/debs LEFT_OUT=$LEFT_OUT mmdebstrap --mode=root --variant=apt --arch=amd64 \
        --include="${SYSTEM[*]} ${WIFI[*]} ${packages//$'\n'/ }" \
        --dpkgopt=force-unsafe-io --dpkgopt='path-exclude=/usr/share/doc/*' \
        --dpkgopt='path-exclude=/usr/share/locale/*' \
        --customize-hook='cd "$DEBS" && export APT_CONFIG="$MMDEBSTRAP_APT_CONFIG" &&
            apt-get download busybox-static "$LEFT_OUT" \
                $(apt-cache depends linux-image-amd64 | grep -om1 "linux-image-[0-9].*")' \
        "$suite" "$root" \
        "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main"
}

# module_files NAME...: in loading order, each once. Kernels differ in what is built in.
module_files() {
    modprobe --dirname "$work/linux" --set-version "$version" --quiet --show-depends --all "$@" |
        awk '$1 == "insmod" && !seen[$2]++ { print $2 }' || true
}

# Unpacked, not installed: all of its modules would double the image.
add_kernel() {
    dpkg-deb --extract "$work"/debs/linux-image-*.deb "$work/linux"
    [[ -d $work/linux/lib ]] || ln -s usr/lib "$work/linux/lib"
    version=$(ls "$work/linux/lib/modules")
    cp "$work/linux/boot/vmlinuz-$version" "$out/kernel"
    depmod --basedir "$work/linux" "$version"
    mkdir -p "$root/lib/modules/$version"
    module_files "${MODULES[@]}" | xargs cp -t "$root/lib/modules/$version"
    cp "$work/linux/lib/modules/$version"/modules.{builtin*,order} "$root/lib/modules/$version"
    depmod --basedir "$root" "$version"
}

make_initrd() {
    local initrd=$work/initrd file number=10
    dpkg-deb --extract "$work"/debs/busybox-static_*.deb "$work/busybox"
    mkdir -p "$initrd"/{dev,modules,root}
    find "$work/busybox" -path '*bin/busybox' -type f -exec cp {} "$initrd" \;
    for file in $(module_files "${BOOT_MODULES[@]}"); do
        number=$((number + 1))
        xz --decompress --force --stdout "$file" >"$initrd/modules/$number.ko"
    done
    install -m 755 "$here/init.sh" "$initrd/init"
    (cd "$initrd" && find . | cpio --quiet --create --format newc) >"$out/initrd"
}

# What apt and pip would find on the network.
add_archives() {
    local deb=$root/srv/apt/$LEFT_OUT.deb
    install -D -m 644 "$work/debs/$LEFT_OUT"_*.deb "$deb"
    {
        dpkg-deb --field "$deb"
        echo "Filename: ./$LEFT_OUT.deb"
        echo "Size: $(stat -c %s "$deb")"
        echo "SHA256: $(sha256sum "$deb" | cut -d ' ' -f 1)"
    } >"$root/srv/apt/Packages"
    echo "deb [trusted=yes] file:/srv/apt ./" >"$root/etc/apt/sources.list"
    install -D -m 644 -t "$root/srv/pip" "$pip_files"/*
}

configure() {
    cp -r --no-preserve=mode "$here/overlay/." "$root"
    touch "$root/etc/cloud/cloud-init.disabled"
    echo guest >"$root/etc/hostname"
    printf '%s\n' gpio i2c spi | xargs -n 1 chroot "$root" groupadd --system --force
    chroot "$root" systemctl --quiet enable agent.service
    # Nothing may stir by itself while a test looks for changes.
    rm -f "$root"/etc/systemd/system/timers.target.wants/*
    chroot "$root" systemctl --quiet mask getty.target systemd-binfmt.service e2scrub_reap.service
    # Only the tests of the network pay for starting these.
    chroot "$root" systemctl --quiet disable NetworkManager wpa_supplicant hostapd
}

bootstrap
add_kernel
make_initrd
add_archives
configure
mke2fs -q -t ext4 -d "$root" "$out/disk" 2G

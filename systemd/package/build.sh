#!/usr/bin/env bash
# usage: [PAGE=https://...] build.sh FOLDER
# Builds the package there, and prints its path. PAGE is the coach page's address, for new settings.
# It needs only dpkg, so that a Zero can run it, and the same source gives the same bytes.
set -euo pipefail
export LC_ALL=C.UTF-8
umask 022
mkdir -p "$1"
out=$(readlink -f "$1")
cd "$(dirname "$(readlink -f "$0")")/../.."

MAINTAINER=${MAINTAINER:-The armcoach authors <noreply@github.com>}
export SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(stat -c %Y device/__init__.py)}
version=$(sed -n 's/^__version__ = "\(.*\)"$/\1/p' device/__init__.py)
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
chmod 755 "$root"

# place MODE FILE DESTINATION
place() { install -D -m "$1" "$2" "$root/$3"; }

# The folders' names are too common for the system's Python path, so they get their own.
add_program() {
    mkdir -p "$root/usr/share/armcoach"
    tar --create --mode=u=rw,go=r,a+X --exclude={__pycache__,enclosure,page-types} \
        device drivers models | tar --extract --no-same-owner -C "$root/usr/share/armcoach"
    if [[ -n ${PAGE-} ]]; then
        [[ $PAGE =~ ^https://[A-Za-z0-9./_~-]+$ ]] ||
            { echo "build.sh: PAGE must be a plain https:// address" >&2 && exit 2; }
        sed -i "s|^page = \"\"|page = \"$PAGE\"|" "$root/usr/share/armcoach/device/settings.toml"
    fi
    place 755 systemd/armcoach.sh usr/bin/armcoach
    place 755 systemd/package/python usr/lib/armcoach/bin/python
    place 755 systemd/package/armcoach usr/lib/armcoach/bin/armcoach
}

add_system_files() {
    install -D -m 755 -t "$root/usr/lib/armcoach/systemd" systemd/{card,install,power,setup}.sh
    install -D -m 644 -t "$root/usr/lib/armcoach/systemd/lib" systemd/lib/*.sh
    install -D -m 644 -t "$root/usr/lib/systemd/system" systemd/*.service
    place 644 systemd/armcoach.sysusers usr/lib/sysusers.d/armcoach.conf
    place 644 systemd/armcoach.modules usr/lib/modules-load.d/armcoach.conf
    place 644 systemd/armcoach.rules usr/share/polkit-1/rules.d/50-armcoach.rules
}

add_documents() {
    place 644 systemd/package/lintian-overrides usr/share/lintian/overrides/armcoach
    place 644 LICENSE usr/share/doc/armcoach/copyright
    place 644 systemd/package/armcoach.1 usr/share/man/man1/armcoach.1
    printf 'armcoach (%s) unstable; urgency=medium\n\n  * %s\n\n -- %s  %s\n' "$version" \
        "Release $version. The repository's history lists its changes." "$MAINTAINER" \
        "$(date -u -R -d "@$SOURCE_DATE_EPOCH")" >"$root/usr/share/doc/armcoach/changelog"
    gzip -9n "$root"/usr/share/{doc/armcoach/changelog,man/man1/armcoach.1}
}

listed() { sed -n "s/^$1\([a-z]\)/\1/p" systemd/apt-packages.txt | paste -s -d , | sed 's/,/, /g'; }

add_control() {
    install -D -m 755 -t "$root/DEBIAN" systemd/package/{postinst,prerm,postrm}
    cat >"$root/DEBIAN/control" <<END
Package: armcoach
Version: $version
Architecture: all
Maintainer: $MAINTAINER
Installed-Size: $(du -s -k --apparent-size "$root/usr" | cut -f 1)
Depends: python3:any (>= 3.11), $(listed "")
Recommends: $(listed "?")
Section: misc
Priority: optional
Description: wearable throwing coach for the Raspberry Pi Zero
 Reads motion sensors on the arm, and coaches a throw step by step on a small
 screen and on a phone. It also counts pitches and follows shoulder exercises.
 .
 Installing it turns on I2C and starts a service.
END
    (cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum) >"$root/DEBIAN/md5sums"
}

add_program
add_system_files
add_documents
add_control
deb=$out/armcoach_${version}_all.deb
dpkg-deb --root-owner-group -Zgzip -z6 --build "$root" "$deb" >/dev/null
echo "$deb"

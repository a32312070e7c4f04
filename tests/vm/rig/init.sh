#!/busybox sh
# shellcheck shell=sh
# The initrd's only program. Debian's kernel needs modules to read the disk.
for module in /modules/*; do
    /busybox insmod "$module"
done
/busybox mount -t devtmpfs devtmpfs /dev
/busybox mount -t ext4 -o noatime /dev/vda /root
exec /busybox switch_root /root /sbin/init

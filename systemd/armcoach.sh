#!/bin/sh
# Installed as /usr/local/bin/armcoach. Commands that open the state directory run as the
# daemon's user, since a file that root left there would lock the daemon out.
program=/opt/armcoach/current/bin/armcoach

case "$(id -u):${1-}" in
0:adherence | 0:doctor | 0:history | 0:workload | 0:run)
    umask 077
    export HOME=/var/lib/armcoach
    exec setpriv --reuid armcoach --regid armcoach --init-groups "$program" "$@"
    ;;
esac
exec "$program" "$@"

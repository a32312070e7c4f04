#!/bin/sh
# Installed as /usr/bin/armcoach. A file that root left in the state directory would lock the
# daemon out, so commands run as its user, or hand the files back if they need root's own.
program=/usr/lib/armcoach/bin/armcoach
state=/var/lib/armcoach

case "$*" in doctor*" --report"*) job=doctor-report ;; *) job=${1-} ;; esac

case "$(id -u):$job" in
0:adherence | 0:history | 0:team | 0:workload | 0:run | 0:doctor)
    umask 077
    export HOME=$state
    exec setpriv --reuid armcoach --regid armcoach --init-groups "$program" "$@"
    ;;
0:merge | 0:pitches | 0:player | 0:doctor-report)
    trap : INT TERM
    "$program" "$@"
    status=$?
    [ ! -d $state ] || find $state -user root \( -type f -o -type d \) \
        -exec chmod go= {} + -exec chown -h armcoach: {} +
    exit $status
    ;;
esac
exec "$program" "$@"

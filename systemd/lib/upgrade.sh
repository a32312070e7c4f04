# shellcheck shell=bash
# Switches versions so that a failure brings back the old program with the history it can read.

# After a crash, the latest events are still in the second file.
HISTORY_FILES=(history.db history.db-wal)
WENT_BACK=3 # the exit status

# back_up_history: it stops the service first, so that no event is newer than the copy.
back_up_history() {
    local name partial=$STATE/before-upgrade.new
    [[ -d $STATE && ! -d $STATE/before-upgrade ]] || return 0
    systemctl --quiet stop "$UNIT"
    rm -rf "$partial"
    mkdir -m 700 "$partial"
    for name in "${HISTORY_FILES[@]}"; do
        [[ ! -e $STATE/$name ]] || cp -a "$STATE/$name" "$partial" ||
            die "the history could not be copied. Free some space, then run this again."
    done
    sync --file-system "$partial"
    mv -T "$partial" "$STATE/before-upgrade"
}

drop_history_backup() {
    rm -rf "$STATE/before-upgrade" "$STATE/before-upgrade.new"
}

history_matches_backup() {
    local name
    for name in "${HISTORY_FILES[@]}"; do
        if [[ -s $STATE/$name || -s $STATE/before-upgrade/$name ]]; then
            cmp -s "$STATE/$name" "$STATE/before-upgrade/$name" || return 1
        fi
    done
}

# Links and renames need no free space, and a full card may be why the upgrade failed.
restore_history() {
    local name number=1 aside
    [[ -d $STATE/before-upgrade ]] || return 0
    systemctl --quiet stop "$UNIT" || true
    ! history_matches_backup || return 0
    while [[ -e $STATE/history.failed-upgrade-$number.db ]]; do number=$((number + 1)); done
    aside=$STATE/history.failed-upgrade-$number.db
    for name in "${HISTORY_FILES[@]}"; do
        [[ ! -e $STATE/$name ]] || ln "$STATE/$name" "$aside${name#history.db}"
    done
    rm -f "$STATE/history.db-wal" "$STATE/history.db-shm"
    for name in "${HISTORY_FILES[@]}"; do
        if [[ -e $STATE/before-upgrade/$name ]]; then
            mv -f "$STATE/before-upgrade/$name" "$STATE/$name"
        else
            rm -f "$STATE/$name"
        fi
    done
    sync --file-system "$STATE"
    warn "the history is back as it was. What the new version made of it is in $aside"
}

# go_back PREVIOUS: runs on any exit during the switch, Ctrl-C included.
go_back() {
    [[ -n $1 ]] || die "the service did not start. See: journalctl -u armcoach"
    warn "the new version did not start; going back"
    restore_history
    drop_history_backup
    switch_to "$1" || die "neither version starts. See: journalctl -u armcoach"
    rm -f "$1"
    warn "error: the upgrade failed. The previous version is running again."
    exit "$WENT_BACK"
}

# switch_or_go_back PREVIOUS PACKAGE [resumed]: PREVIOUS is empty at the first install.
switch_or_go_back() {
    # One left by a power cut lacks whatever has been stored since, unless nothing has run since.
    [[ ${3-} == resumed ]] || drop_history_backup
    # shellcheck disable=SC2064  # the arguments are gone by the time it runs
    trap "go_back ${1@Q}" EXIT
    [[ -z $1 ]] || back_up_history
    switch_to "$2"
    trap - EXIT
    rm -f "$1"
    drop_history_backup
}

# shellcheck shell=bash
# Settings from the boot drive, which is the only part of a card that every computer can open.

CARD_SETTINGS=$BOOT/armcoach-settings.txt

# Each edit is taken once, so that a later one in a terminal stays.
has_new_settings() { [[ -e $CARD_SETTINGS ]] && ! cmp -s "$CARD_SETTINGS" "$SETTINGS.card"; }

# Prints the outcome.
take_settings() {
    local cause
    # Beside the real ones, since a path in them is relative to that folder.
    replace_file "$SETTINGS.trial" <"$CARD_SETTINGS"
    if cause=$(armcoach settings --check "$SETTINGS.trial" 2>&1); then
        cp "$SETTINGS" "$SETTINGS.before"
        replace_file "$SETTINGS" <"$CARD_SETTINGS"
        mv "$SETTINGS.trial" "$SETTINGS.card"
        systemctl --quiet --no-block restart "$UNIT"
        echo "The settings in ${CARD_SETTINGS##*/} are in use."
    else
        rm "$SETTINGS.trial"
        echo "The settings were not changed: ${cause##*"$SETTINGS.trial"[:,] }"
    fi
}

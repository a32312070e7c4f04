# shellcheck shell=bash
# Keeps one marked block in the Pi's config.txt, and never edits a line outside it.

BLOCK_START='# armcoach: begin (install.sh rewrites this block)'
BLOCK_END='# armcoach: end'
# [all] ends whichever [model] section the file had reached.
I2C_BLOCK="$BLOCK_START
[all]
dtparam=i2c_arm=on
dtparam=i2c_arm_baudrate=400000
$BLOCK_END"

# enable_i2c FILE
enable_i2c() {
    local line
    put_block "$1" "$I2C_BLOCK" "Turning on I2C at 400 kHz in $1"
    while read -r line; do
        warn "$1 also has '$line'; of two such lines, the later one counts"
    done < <(tr -d '\r' <"$1" | grep -E '^\s*dtparam=' |
        grep -P '\bi2c(_arm|1)?(=off|_baudrate=(?!400000\b))')
}

# restore_boot_config FILE
restore_boot_config() { put_block "$1" "" "Removing the I2C lines from $1"; }

# put_block FILE BLOCK MESSAGE: an empty BLOCK removes it.
put_block() {
    local edited
    edited=$(START=$BLOCK_START END=$BLOCK_END BLOCK=$2 awk '
        BEGIN { block = ENVIRON["BLOCK"] }
        { line = $0; sub(/\r$/, "", line) }
        line == ENVIRON["START"] { inside = found = 1; next }
        inside && line == ENVIRON["END"] {
            inside = 0
            if (block != "") print block; else removed = 1
            next
        }
        inside { next }
        # Lines added below the block relied on its [all].
        removed && line != "" { print "[all]"; removed = 0 }
        { print }
        END { if (inside) exit 1; if (!found && block != "") print block }
    ' "$1") || die "$1 has lost its line '$BLOCK_END'. Put it back, or delete the block."
    [[ $edited != "$(<"$1")" ]] || return 0
    changing "$3"
    replace_file "$1" <<<"$edited"
}

# shellcheck shell=bash source-path=SCRIPTDIR
# All that the scripts share. It is read at once, since an upgrade replaces these files.

source "${BASH_SOURCE[0]%/*}/common.sh"
source "${BASH_SOURCE[0]%/*}/apt.sh"
source "${BASH_SOURCE[0]%/*}/bluez_config.sh"
source "${BASH_SOURCE[0]%/*}/boot_config.sh"
source "${BASH_SOURCE[0]%/*}/card_settings.sh"
source "${BASH_SOURCE[0]%/*}/config_block.sh"
source "${BASH_SOURCE[0]%/*}/low_power.sh"
source "${BASH_SOURCE[0]%/*}/package.sh"
source "${BASH_SOURCE[0]%/*}/script_install.sh"
source "${BASH_SOURCE[0]%/*}/system.sh"
source "${BASH_SOURCE[0]%/*}/upgrade.sh"

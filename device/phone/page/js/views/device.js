// The battery, this phone's role, and parting from the device.

import { action, button, stack } from "../ui/controls.js";
import { confirmed } from "../ui/dialog.js";
import { banner, element, make, setChildren, setText } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";
import { NO_PLAYER, batteryText } from "../ui/words.js";

/** @type {Record<string, (name: string) => string>} */
const ROLES = {
  owner: () => "This phone is the owner, and may do everything.",
  coach: () => "This phone may coach. Only the owner's phone deletes data, sets the Wi-Fi and manages phones.",
  reader: (name) => (name ? `This phone may read about ${name}, and change nothing.` : NO_PLAYER),
};

/** @type {View} */
export const thisDevice = {
  name: "this-device",
  title: "This device",
  startsOpen: true,
  worksAway: true,
  isOffered: () => true,
  build(device, { remove }) {
    const [level, role, version] = [element("p", "level"), element("p", "hint"), element("p", "hint")];
    const problems = stack();
    const bar = make("progress", { max: 100, ariaLabel: "Battery" });
    const off = action("Switch it off", async () => {
      await confirmed("Switch the device off?", "It cannot be switched on again from the phone.", "Switch off");
      await device.change("shutdown");
      return "Switching off";
    });
    /** @param {Status} status */
    function draw(status) {
      setText(level, status?.battery === null ? "No battery gauge was found" : batteryText(status?.battery));
      Object.assign(bar, { hidden: !status?.battery, value: status?.battery?.percent ?? 0 });
      setChildren(problems, (status?.problems ?? []).map(banner));
      setText(role, ROLES[status?.role]?.(status.player) ?? "");
      setText(version, status?.version ? `armcoach ${status.version}` : "");
      off.hidden = !forRole("coach")(device);
    }
    return { parts: [problems, level, bar, role, version, off, button("Remove from this page", remove)], draw };
  },
};

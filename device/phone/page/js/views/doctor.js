// What the device finds when it checks itself.

import { action } from "../ui/controls.js";
import { element } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";
import { capital } from "../ui/words.js";

/** @type {Record<string, string>} */
const SIGNS = { failed: "✕ Failed", warning: "⚠ Warning", ok: "✓ OK" }; // the worst first

/** @type {View} */
export const doctor = {
  name: "doctor",
  title: "Check the device",
  isOffered: forRole("coach"),
  build(device) {
    const list = element("ul", "items");
    /** @param {{status: string}} options */
    const rank = ({ status }) => Object.keys(SIGNS).indexOf(status);
    /** @param {Replies["doctor"]["findings"][0]} each */
    const item = ({ part, status, text }) =>
      element("li", status, element("b", "", `${SIGNS[status] ?? status}: ${capital(part)}`), element("p", "hint", text));
    async function load() {
      const { findings } = await device.ask("doctor", "doctor");
      list.replaceChildren(...findings.sort((a, b) => rank(a) - rank(b)).map(item));
    }
    return { parts: [list, action("Check again", load, { busyText: "Checking…" })], load };
  },
};

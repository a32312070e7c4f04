// What the device finds when it checks itself.

import { action } from "../ui/controls.js";
import { element, setChildren } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";
import { download } from "../ui/save.js";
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
    const again = action("Check again", () => device.read("doctor", "doctor"), { busyText: "Checking…" });
    const save = action("Save a report", async () => {
      const { report } = await device.read("doctor report", "build_report");
      download(new File([JSON.stringify(report, null, 1)], "armcoach-report.json", { type: "application/json" }));
      return "Saved. It holds no personal data.";
    });
    /** @param {Status} status @param {Replies["doctor"]} reply */
    function draw(status, reply) {
      setChildren(list, (reply?.findings ?? []).toSorted((a, b) => rank(a) - rank(b)).map(item));
      save.hidden = !status?.version;
    }
    return { parts: [list, again, save], draw, question: () => ["doctor", "doctor"] };
  },
};

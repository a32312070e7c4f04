// Rolling each pod on a table, which proves and corrects its sensor.

import { action, stack } from "../ui/controls.js";
import { element, hint, make, setChildren, setText } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";

/** @type {View} */
export const tableCheck = {
  name: "table-check",
  title: "Table check",
  isOffered: (device) => forRole("coach")(device) && Boolean(device.status?.version),
  build(device) {
    const [side, advice, results] = [element("p", "level"), element("p", "hint"), stack()];
    side.ariaLive = "polite";
    const bar = make("progress", { ariaLabel: "Sides done" });
    const running = stack(side, advice, bar, action("Stop", () => device.change("calibrate stop")));
    const waiting = stack(
      hint("Take the pods off their straps. Roll each onto the side that is named, and let go until the next is named. Let the cable hang over the table's edge. It takes about two minutes."),
      action("Start the check", () => device.change("calibrate"), { className: "primary" }),
    );
    /** @param {Status} status */
    function draw(status) {
      const check = status?.table_check;
      [running.hidden, waiting.hidden] = [!check, Boolean(check)];
      setChildren(results, (status?.table_results ?? []).map(({ title, text }) => element("p", "", element("b", "", `${title}. `), text)));
      if (!check) return;
      setText(side, `${check.pod}: ${check.side}`);
      setText(advice, check.hint);
      Object.assign(bar, { max: check.of, value: check.done });
    }
    return { parts: [results, running, waiting], draw };
  },
};

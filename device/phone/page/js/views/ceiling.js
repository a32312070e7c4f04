// A height that the upper arm should stay below.

import { field, form, number } from "../ui/controls.js";
import { hint } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";

/** @type {View} */
export const ceiling = {
  name: "ceiling",
  title: "Arm height warning",
  isOffered: forRole("coach"),
  build(device) {
    const box = number();
    /** @type {string} */
    let shown;
    async function save() {
      await device.change(`ceiling ${box.value || "off"}`, { ceiling_deg: Number(box.value) || null });
      return box.value ? "Saved" : "The warning is off";
    }
    /** @param {Status} status */
    function draw({ player, ceiling_deg: deg }) {
      if (shown !== `${deg} ${player}`) box.value = `${deg ?? ""}`;
      shown = `${deg} ${player}`;
    }
    const about = hint("The device warns when the upper arm rises above this. 90° is level with the shoulder. Leave it empty for no warning.");
    return { parts: [about, form([field("Highest lift (°)", box)], "Save the height", save)], draw };
  },
};

// A height that the upper arm should stay below.

import { field, form, number, whenChanged } from "../ui/controls.js";
import { hint } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";

/** @type {View} */
export const ceiling = {
  name: "ceiling",
  title: "Arm height warning",
  isWearers: true,
  isOffered: forRole("coach"),
  build(device, { theirs }) {
    const box = number();
    const show = whenChanged((deg) => (box.value = `${deg ?? ""}`));
    async function save() {
      await device.change(theirs(`ceiling ${box.value || "off"}`), { ceiling_deg: Number(box.value) || null });
      return box.value ? "Saved" : "The warning is off";
    }
    const about = hint("The device warns when the upper arm rises above this. 90° is level with the shoulder. Leave it empty for no warning.");
    return { parts: [about, form([field("Highest lift (°)", box)], "Save the height", save)], draw: (status) => show(status.ceiling_deg) };
  },
};

// How to wear the device, and the fit check.

import { action, stack } from "../ui/controls.js";
import { element, hint, make, setChildren } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";

const STEPS = [
  "Strap the upper arm sensor to the outside of the throwing arm, a little above the elbow.",
  "Strap the forearm sensor to the back of the wrist, like a watch.",
  "Point each X arrow at the shoulder, with the chip facing out. Pull the straps snug.",
];

/** @param {string} arm */
export function wearGuide(arm) {
  const alt = `A ${arm} arm with one sensor above the elbow and one on the wrist, both arrows pointing up`;
  const picture = make("img", { src: "wear.svg", alt, className: arm });
  return [element("div", "wear-guide", picture, element("ol", "", ...STEPS.map((text) => element("li", "", text))))];
}

/** @type {View} */
export const wearing = {
  name: "wearing",
  title: "How to wear it",
  isOffered: () => true,
  build(device) {
    const guide = stack();
    const start = async () => {
      await device.change("fit", { fit_check: true });
      return "Started. Hold each pose that the device shows.";
    };
    const check = stack(hint("The fit check takes three poses, and corrects for a strap that is turned."), action("Check the fit", start));
    /** @param {Status} status */
    function draw(status) {
      setChildren(guide, wearGuide(status?.arm ?? "right"));
      check.hidden = !forRole("coach")(device);
    }
    return { parts: [guide, check], draw };
  },
};

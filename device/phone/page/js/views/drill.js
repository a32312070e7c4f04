// Starting and following the pose drill.

import { action } from "../ui/controls.js";
import { element, hint, make } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";
import { STEPS } from "../ui/vocabulary.js";

/** @type {View} */
export const drill = {
  name: "pose-drill",
  title: "Pose drill",
  startsOpen: true,
  isOffered: forRole("coach"),
  build(device) {
    const poses = Object.values(STEPS).map((name, index) => make("li", {}, `${index + 1} ${name}`));
    const list = element("ol", "poses", ...poses);
    const start = action("Start the drill", () => device.change("mode drill", { mode: "drill" }), { className: "primary" });
    const stop = action("End the drill", () => device.change("mode coach", { mode: "coach" }));
    /** @param {Status} status */
    function draw({ mode, next_step: next }) {
      start.hidden = mode === "drill";
      stop.hidden = list.hidden = mode !== "drill";
      poses.forEach((pose, index) => (pose.ariaCurrent = index + 1 === next ? "step" : null));
    }
    const about = hint("The device shows six poses in turn, and checks each as it is held. The verdicts appear under Today.");
    return { parts: [about, list, start, stop], draw };
  },
};

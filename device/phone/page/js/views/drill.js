// Starting and following the pose drill.

import { Verdict } from "../today/verdict.js";
import { action, stack } from "../ui/controls.js";
import { element, hint, setText } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";
import { STEPS } from "../ui/vocabulary.js";

/** @type {View} */
export const drill = {
  name: "pose-drill",
  title: "Pose drill",
  startsOpen: true,
  isWearers: true,
  isOffered: forRole("coach"),
  build(device, { theirs }) {
    const [next, verdict] = [element("p", "task"), new Verdict()];
    /** @param {string} mode */
    const change = (mode) => device.change(theirs(`mode ${mode}`), { mode });
    const start = action("Start the drill", () => change("drill"), { className: "primary" });
    const running = stack(next, verdict.box, verdict.steps, action("End the drill", () => change(device.status.mode_before ?? "coach")));
    /** @param {Status} status */
    function draw({ mode, next_step: step }) {
      [start.hidden, running.hidden] = [mode === "drill", mode !== "drill"];
      setText(next, step ? `Next pose: ${step} ${Object.values(STEPS)[step - 1]}` : "");
      if (mode === "drill") verdict.draw(device);
    }
    return { parts: [hint("The device shows six poses in turn, and checks each as it is held."), start, running], draw };
  },
};

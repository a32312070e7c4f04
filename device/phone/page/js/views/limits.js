// The player's limit on each judged angle.

import { Outcome, button, field, number, row } from "../ui/controls.js";
import { element, hint } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";

/** @type {View} */
export const limits = {
  name: "limits",
  title: "Coaching limits",
  isOffered: forRole("reader"),
  build(device) {
    const list = element("ul", "items");

    /** @param {Limit} limit @param {string} said */
    function item(limit, said = "") {
      const bound = `${limit.name}: at ${limit.limit_is_most ? "most" : "least"}`;
      // A throw that an earlier release was taught may have moved its default.
      const usualDeg = limit.usual_deg ?? limit.default_deg;
      const about = hint(`The usual limit is ${usualDeg}°.`);
      if (!device.may("coach")) return element("li", "", element("b", "", `${bound} ${limit.deg}°`), about);

      const [box, outcome] = [number({ value: limit.deg, required: true, step: "any" }), new Outcome()];
      // Only this row is redrawn, since another may be half typed.
      /** @param {string | number} value */
      const set = (value) =>
        outcome.of(async () => {
          const reply = await device.ask([`limit ${limit.angle} ${value}`, "limits"], "limits");
          made.replaceWith(item(reply.limits.find(({ angle }) => angle === limit.angle), "Saved"));
        });
      const entry = element("form", "row", field(bound, box), element("button", "narrow", "Set"));
      entry.onsubmit = (event) => {
        event.preventDefault();
        set(box.value);
      };
      const reset = () => set(usualDeg === limit.default_deg ? "default" : usualDeg);
      const usual = limit.deg === usualDeg ? about : row(button(`Back to the usual ${usualDeg}°`, reset));
      const made = element("li", "", entry, usual, outcome.root);
      outcome.say(said);
      return made;
    }

    async function load() {
      list.replaceChildren(...(await device.ask("limits", "limits")).limits.map((limit) => item(limit)));
    }
    const about = hint("A throw gets a fault when an angle is clearly past its limit. Limits are in degrees: an arm's lift is 0° hanging and 90° level.");
    return { parts: [about, list], load };
  },
};

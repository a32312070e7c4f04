// The player's limit on each judged angle.

import { Outcome, button, field, number, row, whenChanged } from "../ui/controls.js";
import { element, hint, setText } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";

/** @type {View} */
export const limits = {
  name: "limits",
  title: "Coaching limits",
  isWearers: true,
  isOffered: (device) => forRole("reader")(device) && Boolean(device.status.player),
  build(device, { theirs }) {
    const list = element("ul", "items");
    /** @type {Map<string, (limit: Limit) => void>} */
    const rows = new Map(); // each is redrawn alone, since another may be half typed

    /** @param {Limit} first */
    function addRow({ angle, name, limit_is_most: isMost }) {
      const bound = `${name}: at ${isMost ? "most" : "least"}`;
      const [box, outcome, about, plain] = [number({ required: true, step: "any" }), new Outcome(), hint(""), element("b")];
      /** @param {string | number} value */
      const set = (value) => outcome.of(() => device.change(theirs(`limit ${angle} ${value}`)).then(() => device.read("limits", "limits")).then(() => "Saved"));
      const entry = element("form", "row", field(bound, box), element("button", "narrow", "Set"));
      entry.onsubmit = (event) => {
        event.preventDefault();
        set(box.value);
      };
      const reset = button("", () => {});
      const mayChange = device.may("coach");
      list.append(element("li", "", ...(mayChange ? [entry, about, row(reset), outcome.root] : [plain, about])));
      // A throw that an earlier release was taught may have moved its default.
      /** @param {Limit} limit */
      return ({ deg, default_deg: defaultDeg, usual_deg: usualDeg = defaultDeg }) => {
        box.value = String(deg);
        setText(plain, `${bound} ${deg}°`);
        setText(about, deg === usualDeg || !mayChange ? `The usual limit is ${usualDeg}°.` : "");
        setText(reset, `Back to the usual ${usualDeg}°`);
        Object.assign(reset, { hidden: deg === usualDeg, onclick: () => set(usualDeg === defaultDeg ? "default" : usualDeg) });
      };
    }

    /** @param {Status} _ @param {Replies["limits"]} reply */
    function draw(_, reply) {
      for (const limit of reply?.limits ?? []) {
        if (!rows.has(limit.angle)) rows.set(limit.angle, whenChanged(addRow(limit)));
        rows.get(limit.angle)(limit);
      }
    }
    const about = hint("A throw gets a fault when an angle is clearly past its limit. Limits are in degrees: an arm's lift is 0° hanging and 90° level.");
    return { parts: [about, list], draw, question: () => ["limits", "limits"] };
  },
};

// A return-to-throw programme's steps.

import { action, button, choice, field, form, number, offer, row, stack, whenChanged } from "../ui/controls.js";
import { confirmed } from "../ui/dialog.js";
import { element, hint, make, setChildren } from "../ui/dom.js";
import { sheetPicker } from "../ui/picker.js";

// In the order that the device takes them, each with its usual value.
/** @type {[string, string, number][]} */
const FIGURES = [
  ["distance_ft", "Distance (ft)", 45],
  ["throws", "Throws a set", 25],
  ["sets", "Sets", 2],
  ["rest_min", "Rest between (min)", 10],
  ["days_off", "Days off after", 1],
  ["effort_percent", "Effort cap (%)", 0],
  ["times", "Times before the next", 1],
];

/** @type {View} */
export const programme = {
  name: "programme",
  title: "Return to throwing",
  isWearers: true,
  followsEvents: true,
  isOffered: (device) => Boolean(device.status?.counts_teams && device.status.player),
  build(device, { theirs }) {
    /** @param {string} words */
    const ask = (words) => device.ask(theirs(`programme ${words}`), "programme_steps");
    const [list, notes, which] = [element("ol", "items"), stack(), choice()];
    const boxes = FIGURES.map(() => number({ min: 0 }));
    const fields = FIGURES.map(([, label], at) => field(label, boxes[at]));
    /** @type {Replies["programme_steps"]["steps"]} */
    let steps = [];

    function fill() {
      const step = steps[Number(which.value) - 1];
      FIGURES.forEach(([key, , usual], at) => (boxes[at].value = String((step ?? steps.at(-1))?.[key] ?? usual).replace(/^0$/, "")));
      onOne.hidden = !step;
    }
    which.onchange = fill;

    const show = whenChanged(/** @param {[typeof steps, number, string[]]} each */ ([listed, now, said]) => {
      const chosen = Number(which.value) <= steps.length && listed.length === steps.length ? which.value : listed.length + 1;
      steps = listed;
      const item = (/** @type {(typeof steps)[0]} */ { text }, /** @type {number} */ at) => make("li", { className: at + 1 === now ? "note" : "" }, `${at + 1 === now ? "Now, step" : "Step"} ${at + 1}: ${text}`);
      list.replaceChildren(...steps.map(item));
      setChildren(notes, (said ?? []).map((text) => element("p", "banner", text)));
      offer(which, [...steps.map((_, at) => [at + 1, `Step ${at + 1}`]), [steps.length + 1, "A new step"]], chosen || 1);
      [examples.hidden, end.hidden] = [steps.length > 0, !steps.length];
      fill();
    });

    const examples = row(...["adult", "youth"].map((name) => action(`The ${name} example`, () => ask(`example ${name}`))));
    const onOne = row(action("Go to this step", () => ask(`step ${which.value}`)), action("Remove it", () => ask(`remove ${which.value}`)));
    const save = () => ask(`set ${which.value} ${boxes.map((box) => box.value || 0).join(" ")}`).then(() => "Saved");
    const end = action("End the programme", async () => {
      await confirmed("End the programme?", "The team view then goes by the pitch limits alone.", "End it");
      await ask("end");
    });
    const rows = [row(field("Which step", which), fields[0]), row(fields[1], fields[2]), row(fields[3], fields[4]), row(fields[5], fields[6])];
    const start = button("Show it on the device", () => device.change("mode return", { mode: "return" }).catch(console.warn));
    const editor = stack(examples, start, form(rows, "Save the step", save), onOne, sheetPicker(device, "Or load all steps from a CSV file", () => ask("load")), end);
    /** @param {Status} status @param {Replies["programme_steps"]} reply */
    function draw(status, reply) {
      if (reply) show([reply.steps, reply.step, reply.notes]);
      editor.hidden = !reply || !device.may("coach");
      start.hidden = !steps.length || status.mode === "return";
    }
    const about = hint("Enter what a clinician prescribed. The device follows it, and makes none of its own.");
    return { parts: [about, notes, list, editor], draw, question: () => ["programme", "programme_steps"] };
  },
};

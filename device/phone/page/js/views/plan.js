// The rehab plan: which exercises, how many, how, and on which days.

import { Outcome, button, choice, field, form, input, number, offer, row, stack, tick, whenChanged } from "../ui/controls.js";
import { confirmed } from "../ui/dialog.js";
import { element, hint, make, setText } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";
import { sheetPicker } from "../ui/picker.js";
import { WEEKDAYS } from "../ui/vocabulary.js";
import { capital, movement, plural } from "../ui/words.js";

const NEW = "+";
const HOW = { target_deg: "Target (°)", ceiling_deg: "Never above (°)", hold_s: "Hold (s)", tempo_s: "Tempo (s)", rest_s: "Rest (s)" };

/** @type {View} */
export const plan = {
  name: "plan",
  title: "Rehab plan",
  isWearers: true,
  isOffered: (device) => forRole("reader")(device) && Boolean(device.status.player),
  build(device, { theirs }) {
    const [today, list] = [element("p", "level"), element("ul", "items")];
    const exercise = choice();
    const [sets, reps] = [number({ min: 1, required: true, value: 2 }), number({ min: 1, required: true, value: 10 })];
    const days = WEEKDAYS.map((day) => input({ type: "checkbox", value: day.toLowerCase(), checked: true }));
    const dayBoxes = element("fieldset", "days", element("legend", "", "Days"), ...days.map((box, index) => tick(WEEKDAYS[index], box)));

    const how = Object.entries(HOW).map(([key, label]) => ({ key, label, box: number({ min: 0, step: "any", inputMode: "decimal" }) }));
    const [name, like] = [input({ maxLength: 32 }), choice()];
    const [nameField, likeField] = [field("Its name", name), field("What the arm does", like)];
    const howFields = how.map(({ label, box }) => field(label, box));
    const details = stack(row(...howFields.slice(0, 2)), row(...howFields.slice(2)), hint("These may be left empty. They need both arm sensors."));
    /** @type {Replies["plan"]} */
    let held;

    async function save() {
      const chosen = days.filter((box) => box.checked).map((box) => box.value);
      if (!chosen.length) throw new Error("Choose at least one day.");
      const kind = exercise.value === NEW ? name.value.trim().replace(/\s+/g, "_") : exercise.value;
      const plain = kind.toLowerCase().replace(/[_-]+/g, "_");
      if (exercise.value === NEW && held.plan.some((each) => each.exercise === plain)) throw new Error("That one is in the plan already. Tap Change beside it.");
      const words = held.movements ? [...how.map(({ key, box }) => `${key}=${box.value}`), `like=${likeField.hidden ? "" : like.value}`] : [];
      await device.ask(theirs(["plan set", kind, sets.value, reps.value, ...chosen, ...words].join(" ")), "plan");
      return "Saved";
    }

    // The form always starts from what the plan has for the chosen exercise.
    const fill = whenChanged(/** @param {Partial<PlanEntry>} entry */ (entry) => {
      [sets.value, reps.value] = [entry.sets ?? 2, entry.reps ?? 10].map(String);
      days.forEach((box) => (box.checked = entry.days?.includes(box.value) ?? true));
      how.forEach(({ key, box }) => (box.value = String(entry[/** @type {"hold_s"} */ (key)] ?? "")));
      if (entry.movement) like.value = entry.movement;
    });
    function fillChosen() {
      const entry = held.plan.find((each) => each.exercise === exercise.value);
      fill(entry ?? {});
      name.required = exercise.value === NEW;
      [nameField.hidden, likeField.hidden] = [!name.required, !name.required && !entry?.movement];
    }
    exercise.onchange = fillChosen;

    /** @param {PlanEntry} entry */
    function edit(entry) {
      exercise.value = entry.exercise;
      fillChosen();
      sets.focus();
    }

    /** @param {PlanEntry} entry @param {string} name */
    async function remove(entry, name) {
      await confirmed(`Remove ${name}?`, "It leaves the plan. The sets already done stay in the history.", "Remove");
      await device.ask(theirs(`plan remove ${entry.exercise}`), "plan");
    }

    /** @param {PlanEntry} entry @param {string} name */
    function item(entry, name) {
      const when = entry.days.length === WEEKDAYS.length ? "every day" : entry.days.map(capital).join(", ");
      const made = element("li", "", element("b", "", name), element("p", "", `${entry.text ?? `${plural(entry.sets, "set")} of ${entry.reps}`}, ${when}`));
      if (!device.may("coach")) return made;
      const outcome = new Outcome();
      /** @param {string} label @param {() => unknown} onclick */
      const named = (label, onclick) => Object.assign(button(label, onclick), { ariaLabel: `${label} ${name}` });
      made.append(row(named("Change", () => edit(entry)), named("Remove", () => outcome.of(() => remove(entry, name)))), outcome.root);
      return made;
    }

    const show = whenChanged(/** @param {Replies["plan"]} each */ (each) => {
      const { plan: entries, exercises, movements } = (held = each);
      const names = new Map(exercises.map(({ kind, name }) => [kind, name]));
      offer(exercise, [...names, ...(movements ? [[NEW, "Another exercise…"]] : [])]);
      offer(like, movements ?? []);
      details.hidden = loader.hidden = !movements;
      const items = entries.map((entry) => item(entry, names.get(entry.exercise) ?? movement(entry.exercise)));
      list.replaceChildren(...(items.length ? items : [make("li", {}, "No exercises are planned.")]));
      fillChosen();
    });

    const loader = sheetPicker(device, "Or load the whole plan from a CSV file", () => device.ask(theirs("plan load"), "plan"));
    const editor = stack(
      element("h3", "", "Add or change an exercise"),
      hint("Enter what was prescribed. To do the sets, choose the mode Exercises under Today."),
      form([field("Exercise", exercise), nameField, likeField, row(field("Sets a day", sets), field("Reps a set", reps)), details, dayBoxes], "Save to the plan", save),
      loader,
    );
    /** @param {Status} status @param {Replies["plan"]} reply */
    function draw({ plan: sums }, reply) {
      if (reply) show(reply);
      setText(today, sums?.due ? `${sums.done} of ${plural(sums.due, "set")} done today` : "");
      editor.hidden = !reply || !device.may("coach");
    }
    return { parts: [today, list, editor], draw, question: () => ["plan", "plan"] };
  },
};

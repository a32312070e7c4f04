// The rehab plan: which exercises, how many, and on which days.

import { Outcome, button, choice, field, form, input, number, offer, row, stack, tick, whenChanged } from "../ui/controls.js";
import { confirmed } from "../ui/dialog.js";
import { element, hint, make, setText } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";
import { WEEKDAYS } from "../ui/vocabulary.js";
import { capital, movement, plural } from "../ui/words.js";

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

    async function save() {
      const chosen = days.filter((box) => box.checked).map((box) => box.value);
      if (!chosen.length) throw new Error("Choose at least one day.");
      await device.ask(theirs(`plan set ${exercise.value} ${sets.value} ${reps.value} ${chosen.join(" ")}`), "plan");
      return "Saved";
    }

    // The form always starts from what the plan has for the chosen exercise.
    const fill = whenChanged(/** @param {Partial<PlanEntry>} entry */ (entry) => {
      [sets.value, reps.value] = [entry.sets ?? 2, entry.reps ?? 10].map(String);
      days.forEach((box) => (box.checked = entry.days?.includes(box.value) ?? true));
    });
    const fillChosen = () => fill(device.held("plan")?.plan.find(/** @param {PlanEntry} entry */ (entry) => entry.exercise === exercise.value) ?? {});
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
      const made = element("li", "", element("b", "", name), element("p", "", `${plural(entry.sets, "set")} of ${entry.reps}, ${when}`));
      if (!device.may("coach")) return made;
      const outcome = new Outcome();
      /** @param {string} label @param {() => unknown} onclick */
      const named = (label, onclick) => Object.assign(button(label, onclick), { ariaLabel: `${label} ${name}` });
      made.append(row(named("Change", () => edit(entry)), named("Remove", () => outcome.of(() => remove(entry, name)))), outcome.root);
      return made;
    }

    const show = whenChanged(/** @param {Replies["plan"]} each */ ({ plan: entries, exercises }) => {
      const names = new Map(exercises.map(({ kind, name }) => [kind, name]));
      offer(exercise, [...names]);
      const items = entries.map((entry) => item(entry, names.get(entry.exercise) ?? movement(entry.exercise)));
      list.replaceChildren(...(items.length ? items : [make("li", {}, "No exercises are planned.")]));
      fillChosen();
    });

    const editor = stack(
      element("h3", "", "Add or change an exercise"),
      hint("Enter what was prescribed. To do the sets, choose the mode Exercises under Today."),
      form([field("Exercise", exercise), row(field("Sets a day", sets), field("Reps a set", reps)), dayBoxes], "Save to the plan", save),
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

// Teaching the device a player's own throw, their swings to count, or their way of doing an exercise.

import { action, choice, field, form, input, offer, stack, whenChanged } from "../ui/controls.js";
import { confirmed } from "../ui/dialog.js";
import { element, hint, make, setText } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";
import { movement, teachingText } from "../ui/words.js";

const TYPED = "";

/** @type {View} */
export const teach = {
  name: "teach",
  title: "Teach the device",
  isWearers: true,
  isOffered: forRole("coach"),
  build(device, { theirs }) {
    /** @param {string} what */
    const begin = (what) => device.ask(theirs(`teach ${what}`), "status", { fits: (status) => status.teaching });
    /** @param {string} what @param {string} text */
    const forget = (what, text) =>
      action(`Forget the taught ${what}`, async () => {
        await confirmed(`Forget the taught ${what}?`, text, "Forget");
        await device.change(theirs(`teach forget ${what}`));
      });

    const [count, bar] = [make("p", { className: "level", role: "status" }), make("progress", { ariaLabel: "Teaching" })];
    const busy = stack(count, bar, action("Stop teaching", () => device.change("teach stop", { teaching: null })));

    const [listed, typed] = [choice(), input({ maxLength: 40 })];
    const typedField = field("Its name", typed);
    const showTyped = () => (typedField.hidden = !(typed.required = listed.value === TYPED));
    listed.onchange = showTyped;
    const [ownThrow, ownExercises] = [element("p", "note"), element("p", "note")];
    const moves = stack();
    /** @type {number} */
    let learned;
    const forgetThrow = forget("throw", "Throws are then compared with the standard one again.");
    const forgetExercises = forget("exercises", "Only the standard exercises are then recognised.");
    const forgetOne = stack();
    /** @param {string} kind */
    const forgetting = (kind) =>
      action(`Forget ${movement(kind)}`, async () => {
        await confirmed(`Forget ${movement(kind)}?`, "The other taught exercises stay.", "Forget");
        await device.change(theirs(`teach forget exercise ${kind}`));
      });
    const showTaught = whenChanged(/** @param {string[]} kinds */ (kinds) => forgetOne.replaceChildren(...kinds.map(forgetting)));
    const lookAlike = element("p", "banner");
    const [ownCounter, forgetCounter] = [element("p", "note"), forget("counter", "Swings are then counted by the standard model again.")];
    const idle = stack(
      element("h3", "", "A throw"),
      hint("The next five throws become this player's own pattern, so make them good ones."),
      ownThrow,
      moves,
      action("Teach a throw", () => begin("throw"), { className: "primary" }),
      forgetThrow,
      element("h3", "", "The counter"),
      hint("If it misses gentle throws or mistakes them for serves, show it three of each kind that the player's sport has."),
      ownCounter,
      action("Teach the counter", () => begin("counter")),
      forgetCounter,
      element("h3", "", "An exercise"),
      hint("The next set shows the device how this player does it."),
      ownExercises,
      lookAlike,
      form([field("Exercise to teach", listed), typedField], "Teach the exercise", () => begin(`exercise ${listed.value || typed.value}`)),
      forgetOne,
      forgetExercises,
    );

    /** @param {Move} move */
    function moveParts({ angle, deg, text }) {
      const move = async () => {
        await confirmed(`Move the limit to ${deg}°?`, "Throws like these then get no cue for it.", "Move it");
        await device.change(theirs(`limit ${angle} ${deg}`));
        made.replaceChildren(element("p", "note", `✓ The limit is now ${deg}°.`));
      };
      const made = stack(element("p", "", text), action(`Move the limit to ${deg}°`, move));
      return made;
    }

    /** @param {Status} status @param {Replies["plan"]} reply */
    function draw({ teaching, taught, player_id: id }, reply) {
      if (reply) showExercises(reply.exercises);
      showTaught(id && taught.exercises.length > 1 ? taught.exercises : []);
      const lesson = device.eventsToday.findLast(({ type }) => type === "taught_exercise");
      setText(lookAlike, lesson?.like && taught.exercises.includes(lesson.kind) ? lesson.say.lines.join(" ") : "");
      [busy.hidden, idle.hidden] = [!teaching, Boolean(teaching)];
      if (teaching) {
        setText(count, teachingText(teaching));
        Object.assign(bar, { max: teaching.of, value: teaching.done });
      }
      setText(ownThrow, taught.throw ? "✓ Their own throw is in use." : "");
      const latest = taught.throw ? device.eventsToday.findLast(({ type }) => type === "taught") : undefined;
      if (latest?.seq !== learned) moves.replaceChildren(...(latest?.say.moves ?? []).map(moveParts));
      learned = latest?.seq;
      setText(ownExercises, taught.exercises.length ? `✓ Taught: ${taught.exercises.map(movement).join(", ")}` : "");
      setText(ownCounter, taught.counter ? "✓ Their own swings are in use." : "");
      forgetCounter.hidden = !taught.counter;
      [forgetThrow.hidden, forgetExercises.hidden] = [!taught.throw, !taught.exercises.length];
    }

    const showExercises = whenChanged(/** @param {Replies["plan"]["exercises"]} exercises */ (exercises) => {
      offer(listed, [...exercises.map(({ kind, name }) => [kind, name]), [TYPED, "Another exercise…"]], listed.value || exercises[0]?.kind);
      showTyped();
    });

    typedField.hidden = true;
    return { parts: [busy, idle], draw, question: () => ["plan", "plan"] };
  },
};

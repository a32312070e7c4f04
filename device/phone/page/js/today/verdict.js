// The last throw's verdict and steps, or those of the throw under way.

import { element, make, setChildren, setText } from "../ui/dom.js";
import { STEPS } from "../ui/vocabulary.js";
import { atTime, plural } from "../ui/words.js";
import { SIGNS, faultNames, isFaulty, isThrow, stepsUnderWay } from "./throws.js";

export class Verdict {
  #lines = ["which", "cue", "why"].map((name) => element("p", name));
  box = make("div", { className: "verdict", role: "status" }, ...this.#lines);
  steps = element("ol", "steps");

  /** @param {Device} device */
  draw({ status, eventsToday: events }) {
    // No event closes an attempt that merely fades away, so the status says whether one is on.
    const told = status.under_way ? stepsUnderWay(events) : [];
    const { kind, texts, steps } = told.length ? underWay(told) : finished(events.findLast(isThrow));
    this.box.className = `verdict ${kind}`;
    this.#lines.forEach((line, at) => setText(line, texts[at]));
    setChildren(this.steps, steps.map((step) => stepItem(step, step.step === status.next_step)));
  }
}

/** @param {DeviceEvent[]} told */
function underWay(told) {
  const { step, status, say } = told.at(-1);
  const why = say.cue ? `✕ S${step}: ${say.faults.join(", ")}` : say.doubt ? `? S${step}: ${say.help}` : "";
  /** @type {Step[]} */
  const steps = Object.keys(STEPS).map((name, index) => told.find((each) => each.name === name) ?? { step: index + 1, name, status: "waiting" });
  return { kind: status, texts: ["Throw under way", say.cue ?? say.doubt ?? say.title, why], steps };
}

/** @param {DeviceEvent} last */
function finished(last) {
  if (!last) return { kind: "", texts: ["", "No throw yet", ""], steps: /** @type {Step[]} */ ([]) };
  const [kind, cue, why] = judged(last);
  return { kind, texts: [`${last.say.title}${atTime(last)}`, cue, why], steps: last.steps };
}

/** @param {DeviceEvent} last */
function judged(last) {
  if (isFaulty(last)) return ["fault", last.say.cue, `✕ ${faultNames(last).join(", ")}`];
  if (last.say.doubt) return ["unknown", last.say.doubt, `? ${last.say.help}`];
  // An older device gives no reason.
  const unseen = last.steps.filter((step) => step.status !== "ok").length;
  if (unseen) return ["unknown", "Partly seen", `? ${plural(unseen, "step")} not measured`];
  return ["ok", "Good throw", "✓ All six steps fine"];
}

/** @param {Step} step @param {boolean} isNext */
function stepItem({ step, name, status }, isNext) {
  const item = element("li", status, `${step} ${STEPS[name] ?? name}`, element("b", "", SIGNS[status] ?? status));
  return Object.assign(item, { ariaCurrent: isNext && status === "waiting" ? "step" : null });
}

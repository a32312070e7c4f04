// Draws one device.

import { Outcome, once } from "../ui/controls.js";
import { banner, element, setChildren, setText } from "../ui/dom.js";
import { ANGLES, STEPS, MODES } from "../ui/vocabulary.js";
import { NO_PLAYER, atTime, batteryText, plural, teachingText } from "../ui/words.js";
import { figures } from "./figure.js";
import { Questions } from "./questions.js";
import { Switches } from "./switches.js";
import { degreesText, isThrow } from "./throws.js";
import { Verdict } from "./verdict.js";

const REST_TITLE = "Today is a rest day";
const SHOWN_ELSEWHERE = ["throw", "step", "action", "workload", "focus", "summary", "wear", "warning", "note"];

export class Card {
  #device;
  #switches;
  #questions;
  #verdict = new Verdict();
  #ending = new Outcome();

  /** @param {Device} device */
  constructor(device) {
    this.#device = device;
    /** @type {HTMLTemplateElement} */
    const template = document.querySelector("#card");
    this.root = /** @type {HTMLElement} */ (template.content.firstElementChild.cloneNode(true));
    this.#switches = new Switches(device);
    this.#questions = new Questions(device);
    this.#part("task").after(this.#questions.root);
    const end = /** @type {HTMLButtonElement} */ (this.#part("end"));
    end.onclick = () => once(end, () => this.#ending.of(() => device.change("practice end")));
    end.after(this.#ending.root);
    this.#part("offer").before(this.#verdict.box, this.#verdict.steps);
    const offering = new Outcome();
    this.#part("start-drill").onclick = () => offering.of(() => device.change("mode drill", { mode: "drill" }));
    this.#part("resume").onclick = () => this.#ending.of(() => device.change("game on", { in_game: true }));
    this.#part("offer").append(offering.root);
    this.#part("more").before(this.#switches.root);
    this.draw();
  }

  fold() {
    this.#part("more").open = false;
  }

  /** @param {string} name @returns {HTMLElement & {open?: boolean}} */
  #part(name) {
    return this.root.querySelector(`.${name}`);
  }

  /** @param {Record<string, string | number>} texts */
  #write(texts) {
    for (const [name, text] of Object.entries(texts)) setText(this.#part(name), text);
  }

  draw() {
    const { status, state, link } = this.#device;
    this.root.classList.toggle("away", state !== "live");
    this.#write({ name: status?.player || link.name, link: linkText(this.#device) });
    this.#switches.draw();
    this.#questions.draw();
    this.#part("resume").hidden = !(status?.game_paused && state === "live" && this.#device.may("coach"));
    for (const name of ["count", "workload", "offer", "steadiness", "more", "focus", "summary", "end"]) this.#part(name).hidden = !status;
    this.#verdict.box.hidden = this.#verdict.steps.hidden = !status?.player || !["coach", "drill"].includes(status.mode);
    if (!status) return;

    const events = this.#device.eventsToday;
    const throws = events.filter(isThrow);
    // The arm's use is tallied in every mode, and would push a set or a task out of sight.
    /** @param {DeviceEvent} event */
    const isNews = ({ type }) => !SHOWN_ELSEWHERE.includes(type) && (type !== "exposure" || status.mode === "day");
    const latest = events.findLast(isNews);
    this.#write({ latest: latest ? latestText(latest) : "" });
    this.#write({ wear: wearText(events), task: taskText(status), battery: batteryText(status.battery) });
    this.#drawCount(status);
    setChildren(this.#part("warnings"), warnings(this.#device, events).map(banner));
    this.#verdict.draw(this.#device);
    if (throws.length) this.#drawAngles(throws.at(-1), status.arm_in_use ?? status.arm);
    this.#drawOffer(throws.at(-1), status);
    this.#drawPractice(status.practice, events);
    this.#part("more").hidden = !throws.length;
    this.#part("faults-today").hidden = !status.faults_today; // an older device does not count them
    setChildren(this.#part("recurring"), recurringItems(status.faults_today ?? []));
  }

  /** @param {Status} status */
  #drawCount({ today, arm, arm_in_use: armInUse = arm, age, mode, in_game, limit_awaits_game: awaitsGame }) {
    const which = armInUse === arm ? `${arm} arm` : `${armInUse} arm (set to ${arm})`;
    const about = [which, age && `age ${age}`, mode !== "coach" && (MODES[mode] ?? mode).toLowerCase(), in_game && "in a game"];
    this.#write({
      about: about.filter(Boolean).join(", "),
      throws: today.throws,
      "rest-due": today.rest_text ?? "",
      unit: today.throws === 1 ? "throw today" : "throws today",
      pitches: workloadText(today, age) + (awaitsGame ? " · No game is on, so throws do not count toward the limit" : ""),
    });
    const bar = this.root.querySelector("progress");
    bar.hidden = !today.limit;
    if (today.limit) Object.assign(bar, { max: today.limit, value: today.toward_limit ?? today.game_pitches ?? 0 });
    // A patient who has thrown nothing has no use for pitch counts.
    const isBeside = ["rehab", "tasks", "range", "return"].includes(mode);
    this.#part("workload").hidden = !workloadText(today, age) || (isBeside && !today.toward_limit);
    this.#part("count").hidden = isBeside && !today.throws;
  }

  /** @param {DeviceEvent} last @param {Status} status */
  #drawOffer(last, { mode, in_game: inGame, practice }) {
    const offer = mode === "coach" && !inGame && practice?.throws && last?.say.offer;
    this.#write({ "offer-text": offer || "" });
    this.#part("offer").hidden = !offer;
    this.#part("start-drill").hidden = this.#device.state !== "live" || !this.#device.may("coach");
  }

  // An older device, like the demo, has no `practice` in its status.
  /** @param {Status["practice"]} practice @param {DeviceEvent[]} events */
  #drawPractice(practice, events) {
    const since = events.slice(events.findLastIndex((event) => event.type === "summary") + 1);
    const title = focusTitle(practice?.focus, since.findLast((event) => event.type === "focus"));
    this.#write({ "focus-title": title, drill: practice?.focus?.drill ?? "" });
    this.#part("focus").hidden = !title;
    const steadiness = practice?.steadiness ?? [];
    setChildren(this.#part("steadiness"), steadiness.map((line) => element("p", "hint", line)));
    this.#part("steadiness").hidden = !steadiness.length;
    const summary = !since.some(isThrow) && events.findLast((event) => event.type === "summary");
    const lines = summary ? [summary.say.title, ...summary.say.lines] : [];
    setChildren(this.#part("summary"), lines.map((line) => element("p", "", line)));
    this.#part("summary").hidden = !summary;
    this.#part("end").hidden = !practice?.throws || this.#device.state !== "live" || !this.#device.may("coach");
    if (!practice?.throws) this.#ending.say("");
  }

  /** @param {DeviceEvent} last @param {string} arm */
  #drawAngles(last, arm) {
    setChildren(this.#part("figures"), figures(last, arm));
    setChildren(this.root.querySelector("tbody"), angleRows(last));
    this.#write({ extras: extrasText(last) });
  }
}

/** @param {Device} device */
function linkText({ state, status }) {
  if (state === "live") return "";
  if (state === "connecting") return "Connecting…";
  if (status) return "Out of reach. Reconnecting, then catching up…";
  return 'Not connected; still trying. Not paired yet? On the device press SELECT, choose "Pair a phone" and "Coach page", then confirm the six digits with SELECT.';
}

// What the device is busy with, where the verdict does not say.
/** @param {Status} status */
function taskText({ wearing, player, fit_check: fitCheck, teaching, next_step: next, mode, plan, guide }) {
  if (!player) return NO_PLAYER;
  if (wearing === false) return `${player} is not wearing the device now.`;
  if (fitCheck) return "Fit check: hold each pose that the device shows.";
  if (teaching) return teachingText(teaching);
  if (next) return `Next pose: ${next} ${Object.values(STEPS)[next - 1]}`;
  if (mode !== "rehab") return "";
  return [plan?.due && `${plan.done} of ${plural(plan.due, "set")} done today`, guide].filter(Boolean).join(". ") || "Start any exercise";
}

/** @param {Day} day @param {number} age */
function workloadText({ serves, game_pitches, toward_limit, limit, rest_days: restDays }, age) {
  const pitches = toward_limit ?? game_pitches;
  const parts = [];
  if (limit != null) parts.push(`${pitches ?? 0} of ${limit} game pitches`);
  else if (pitches != null) parts.push(`Game pitches: ${pitches}. ${age ? "No limit applies at this age" : "Set an age to see the limit"}`);
  if (restDays) parts.push(`${plural(restDays, "rest day")} due`);
  if (serves) parts.push(plural(serves, "serve"));
  return parts.join(" · ");
}

/** @param {Device} device @param {DeviceEvent[]} events */
function warnings({ status, error }, events) {
  // A note tells of a change, and stays until the player has gone on.
  const last = events.findLast(({ type }) => ["note", "throw", "action", "set"].includes(type));
  const note = last?.type === "note" && !status.teaching && last;
  return [...(status.alerts ?? olderAlerts(status, events)), ...status.problems, note, error && { title: error }].filter(Boolean);
}

/** @param {Status} status @param {DeviceEvent[]} events */
function olderAlerts(status, events) {
  /** @param {DeviceEvent} event */
  const isSettled = (event) => status.in_game && event.code?.startsWith("game_");
  const workload = events.filter((event) => event.type === "workload" && !isSettled(event)).pop();
  return [status.today.resting && workload?.title !== REST_TITLE && { title: REST_TITLE }, workload];
}

/** @param {DeviceEvent} event */
function latestText(event) {
  const words = [event.say?.title ?? event.type, ...(event.say?.lines ?? [])];
  return `Latest${atTime(event)}: ${words.join(" · ")}`;
}

// It stays for the throw that gave it away and the next, or until a fit check.
/** @param {DeviceEvent[]} events */
function wearText(events) {
  const from = events.findLastIndex((event) => ["fit_check", "summary"].includes(event.type)) + 1;
  const recent = events.slice(Math.max(from, events.indexOf(events.filter(isThrow).at(-3)) + 1));
  const lines = recent.filter((event) => event.type === "wear").flatMap((event) => event.say.lines);
  return [...new Set(lines)].join(" ");
}

/** @param {Status["practice"]["focus"]} focus @param {DeviceEvent} news */
function focusTitle(focus, news) {
  if (focus) return `Focus: ${focus.cue}${news?.status === "improving" ? " (improving)" : ""}`;
  return news?.status === "fixed" ? `✓ ${news.say.title}` : "";
}

/** @param {DeviceEvent} event */
function angleRows({ angles, limits, faults, uncertainty = {} }) {
  const measured = Object.entries(ANGLES).filter(([key]) => key in angles);
  return measured.map(([key, { label, bound, fault }]) => {
    const [value, limit, faulty] = [angles[key], limits[key], faults.includes(fault)];
    const spread = key in uncertainty ? ` ± ${uncertainty[key].toFixed(0)}` : "";
    const cells = [label, `${faulty ? "✕ " : ""}${degreesText(value, limit)}${spread}`, limit == null ? "" : `${bound} ${limit}°`];
    return element("tr", faulty ? "fault" : "", ...cells.map((cell) => element("td", "", cell)));
  });
}

/** @param {DeviceEvent} event */
function extrasText({ tempo_s: tempo, peak_speed_dps: speed, clipped }) {
  const parts = [];
  if (tempo != null) parts.push(`Tempo ${tempo.toFixed(2)} s.`);
  if (speed != null) parts.push(clipped ? "Arm speed beyond the sensor's limit." : `Arm speed ${speed}°/s.`);
  return parts.join(" ");
}

/** @param {Status["faults_today"]} faults */
function recurringItems(faults) {
  const items = faults.map(({ name, throws, of }) => element("li", "", name, element("b", "", `${throws} of ${of}`)));
  return items.length ? items : [element("li", "", "None")];
}

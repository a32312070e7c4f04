// A player's profile as form fields, for the set-up and for later changes.

import { Outcome, choice, field, input, number, row, stack } from "../ui/controls.js";
import { hint } from "../ui/dom.js";
import { recall, remember } from "../ui/storage.js";
import { SPORTS } from "../ui/vocabulary.js";
import { capital } from "../ui/words.js";

const CM_PER_INCH = 2.54;
const KG_PER_POUND = 0.45359237;
const SPORT_CHOICES = [["any", "Several, or another"], ...SPORTS.map((sport) => [sport, capital(sport)])];

// One entry for each thing that the device keeps: its `key` in the status and the `command` that sets it.
// `build` returns its `parts`, `show(value, isMetric)` and `read()`. An older device has only the `basic` ones.
// A new player starts with the `usual` value. Emptying a field sends `off`.
/** @type {ProfileField[]} */
const FIELDS = [
  { key: "player", command: "name", build: nameField },
  { key: "age", command: "age", build: ageField, basic: true },
  { key: "born", command: "born", build: bornField, mayEmpty: true },
  { key: "arm", command: "arm", build: () => choiceField("Throwing arm", [["right", "Right"], ["left", "Left"]]), basic: true, usual: "right" },
  { key: "sport", command: "sport", build: () => choiceField("Sport", SPORT_CHOICES, hint("The sport says whether a swing counts as a throw or a serve.")), usual: "any" },
  { key: "height_cm", command: "height", build: heightField, hasUnits: true, mayEmpty: true },
  { key: "weight_kg", command: "weight", build: weightField, hasUnits: true, mayEmpty: true },
];

export class Profile {
  keys = FIELDS.map((entry) => entry.key);
  #units = choice([["metric", "Centimetres and kilograms"], ["us", "Feet and pounds"]]);
  #unitsField = field("Units", this.#units);
  /** @type {ShownField[]} */
  #fields = FIELDS.map((entry) => ({ ...entry, ...entry.build(), outcome: new Outcome() }));

  constructor() {
    this.#fields.forEach((each) => (each.root = stack(...each.parts, each.outcome.root)));
    this.parts = this.#fields.map((each) => each.root);
    this.parts.splice(this.#fields.findIndex((each) => each.hasUnits), 0, this.#unitsField);
    this.#units.onchange = () => {
      remember("units", this.#units.value);
      this.#fields.filter((each) => each.hasUnits).forEach((each) => this.#fill(each, this.#value(each)));
    };
  }

  /** @param {Partial<Status>} values @param {(field: ProfileField) => unknown} isOffered */
  show(values, isOffered = () => true) {
    this.#units.value = recall("units") ?? (navigator.language === "en-US" ? "us" : "metric");
    for (const each of this.#fields) {
      each.root.hidden = !isOffered(each) || (each.key === "born" && !("born" in values));
      each.outcome.say("");
      each.kept = values[each.key] ?? each.usual ?? null;
      this.#fill(each, each.kept);
    }
    this.#unitsField.hidden = this.#fields.every((each) => !each.hasUnits || each.root.hidden);
  }

  // The device takes all of it or none. A refusal is shown beside its field. Resolves to whether it was taken.
  /** @param {Device} device @param {"" | "new" | "first"} kind @param {(line: string) => string} theirs */
  async save(device, kind, theirs = (line) => line) {
    const isSent = /** @param {ShownField} each */ (each) => this.#value(each) !== each.kept && (each.mayEmpty || this.#value(each) !== null);
    const sent = this.#fields.filter((each) => !each.root.hidden && isSent(each));
    this.#fields.forEach((each) => each.outcome.say(""));
    try {
      if (device.status.player_id) {
        const form = JSON.stringify(Object.fromEntries(sent.map((each) => [each.command, this.#value(each) ?? "off"])));
        await device.change(theirs(`profile ${kind} ${form}`), Object.fromEntries(sent.map((each) => [each.key, this.#value(each)])));
      } else {
        await this.#saveOnOlder(device, kind, sent);
      }
      return true;
    } catch (error) {
      const refused = this.#fields.find((each) => each.command === error.field);
      if (!refused) throw error;
      refused.outcome.say(error.message, "error");
      refused.root.scrollIntoView({ block: "center" });
      return false;
    }
  }

  // An older device takes one field at a time.
  /** @param {Device} device @param {string} kind @param {ShownField[]} sent */
  async #saveOnOlder(device, kind, sent) {
    for (const each of sent) {
      const word = each.key === "player" && kind === "new" ? "player" : each.command;
      await device.change(`${word} ${this.#value(each) ?? "off"}`, { [each.key]: this.#value(each) }).catch((error) => {
        throw Object.assign(error, { field: each.command });
      });
    }
  }

  /** @param {ShownField} each @param {string | number | null} value */
  #fill(each, value) {
    each.show(value, this.#units.value === "metric");
    each.shown = { value, asRead: each.read() };
  }

  // A field that was left alone keeps its value, which a trip through feet or pounds would round.
  /** @param {ShownField} field */
  #value({ read, shown }) {
    return read() === shown.asRead ? shown.value : read();
  }
}

const decimal = () => number({ min: 0, step: "any", inputMode: "decimal" });
/** @param {HTMLInputElement} box */
const numberIn = (box) => (box.value === "" ? null : Number(box.value));
/** @param {number} value */
const tenths = (value) => Math.round(value * 10) / 10;
/** @param {number} value */
const hundredths = (value) => Math.round(value * 100) / 100; // fine enough to give a tenth back in other units

/** @returns {ProfileInput} */
function nameField() {
  const box = input({ maxLength: 40, required: true, pattern: ".*\\S.*", dir: "auto" });
  return {
    parts: [field("Name", box)],
    show: (name) => (box.value = name ?? ""),
    read: () => box.value.normalize().trim().replace(/\s+/g, " "),
  };
}

function ageField() {
  const box = number();
  // The device cannot forget an age.
  /** @param {number} age */
  const show = (age) => Object.assign(box, { value: age ?? "", required: age !== null });
  return { parts: [field("Age", box), hint("The age sets the daily pitch limit.")], show, read: () => numberIn(box) };
}

/** @returns {ProfileInput} */
function bornField() {
  const box = input({ type: "month", placeholder: "2014-06" });
  const about = hint("With this, the limit follows each birthday. Without it, the age goes up a year after it was typed.");
  return { parts: [field("Month of birth", box), about], show: (month) => (box.value = month ?? ""), read: () => box.value || null };
}

/** @param {string} label @param {(string | (string | number)[])[]} choices @param {...Child} hints @returns {ProfileInput} */
function choiceField(label, choices, ...hints) {
  const select = choice(choices);
  return { parts: [field(label, select), ...hints], show: (value) => (select.value = value), read: () => select.value };
}

function heightField() {
  const [cm, feet, inches] = [decimal(), number({ min: 0 }), decimal()];
  const [metric, us] = [field("Height (cm)", cm), row(field("Height (feet)", feet), field("and inches", inches))];
  /** @param {number} heightCm @param {boolean} isMetric */
  function show(heightCm, isMetric) {
    [metric.hidden, us.hidden] = [!isMetric, isMetric];
    const total = tenths(heightCm / CM_PER_INCH);
    [cm.value, feet.value, inches.value] = (heightCm ? [tenths(heightCm), Math.floor(total / 12), tenths(total % 12)] : ["", "", ""]).map(String);
  }
  function read() {
    if (us.hidden) return numberIn(cm);
    return feet.value || inches.value ? hundredths((12 * Number(feet.value) + Number(inches.value)) * CM_PER_INCH) : null;
  }
  return { parts: [metric, us], show, read };
}

function weightField() {
  const [kg, pounds] = [decimal(), decimal()];
  const [metric, us] = [field("Weight (kg)", kg), field("Weight (pounds)", pounds)];
  /** @param {number} weightKg @param {boolean} isMetric */
  function show(weightKg, isMetric) {
    [metric.hidden, us.hidden] = [!isMetric, isMetric];
    [kg.value, pounds.value] = (weightKg ? [tenths(weightKg), tenths(weightKg / KG_PER_POUND)] : ["", ""]).map(String);
  }
  const read = () => (us.hidden ? numberIn(kg) : pounds.value ? hundredths(pounds.valueAsNumber * KG_PER_POUND) : null);
  return { parts: [metric, us, hint("Height and weight may be left empty. With both, each practice’s elbow load is compared with the player’s usual.")], show, read };
}

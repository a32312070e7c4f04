// The controls that the views are built from.

import { element, make, setChildren, setText } from "./dom.js";

/** @type {Record<string, number>} */
const SHOWN_MS = { done: 8000, error: 20_000 };

// A line beside a control, for how its last use went. It goes before it can become untrue.
export class Outcome {
  root = make("p", { role: "status" });
  /** @type {number} */
  #timer;

  /** @param {string} text @param {string} kind */
  say(text, kind = "done") {
    this.root.className = `outcome ${kind}`;
    setText(this.root, text);
    clearTimeout(this.#timer);
    if (text && kind in SHOWN_MS) this.#timer = setTimeout(() => this.say(""), SHOWN_MS[kind]);
  }

  // Runs the work and resolves to whether it succeeded. Work that returns a text has it shown.
  /** @param {() => unknown} work @param {string} busyText */
  async of(work, busyText = "") {
    this.say(busyText, "busy");
    try {
      const result = await work();
      this.say(typeof result === "string" ? result : "");
      return true;
    } catch (error) {
      if (error.name === "AbortError") this.say(""); // the user's own doing
      else this.say(error.message, "error");
      return false;
    }
  }
}

/** @param {string} label @param {() => unknown} onclick @param {string} className */
export const button = (label, onclick, className = "") => make("button", { type: "button", onclick, className }, label);
/** @param {object} properties */
export const input = (properties) => make("input", { autocomplete: "off", ...properties });
/** @param {object} [properties] */
export const number = (properties) => input({ type: "number", inputMode: "numeric", ...properties });
/** @param {...Child} children */
export const row = (...children) => element("div", "row", ...children);
/** @param {...Child} children */
export const stack = (...children) => element("div", "stack", ...children);
/** @param {string} label @param {HTMLInputElement} box */
export const tick = (label, box) => element("label", "switch", box, label);

let fieldCount = 0;

/** @param {string} label @param {HTMLElement} control */
export function field(label, control) {
  control.id = `field-${++fieldCount}`;
  return element("div", "field", make("label", { htmlFor: control.id }, label), control);
}

// A button with its outcome beneath it.
/** @param {string} label @param {() => unknown} work @param {{className?: string, busyText?: string}} options */
export function action(label, work, { className, busyText } = {}) {
  const outcome = new Outcome();
  const control = button(label, () => once(control, () => outcome.of(work, busyText)), className);
  return stack(control, outcome.root);
}

/** @param {Child[]} children @param {string} label @param {() => unknown} work @param {string} [busyText] */
export function form(children, label, work, busyText) {
  const outcome = new Outcome();
  const submit = element("button", "primary", label);
  const root = element("form", "stack", ...children, submit, outcome.root);
  root.oninput = () => submit.disabled || outcome.say("");
  root.onsubmit = (event) => {
    event.preventDefault();
    once(submit, () => outcome.of(work, busyText));
  };
  return root;
}

/** @param {HTMLButtonElement} control @param {() => unknown} work */
export async function once(control, work) {
  control.disabled = true;
  await work();
  control.disabled = false;
}

// Each choice is a value, or a pair of a value and its label. What was chosen stays so, if it still can.
/**
 * @param {HTMLSelectElement} select
 * @param {(string | (string | number)[])[]} choices
 * @param {string | number} chosen
 */
export function offer(select, choices, chosen = select.value) {
  const pairs = choices.map((choice) => (Array.isArray(choice) ? choice : [choice, choice]));
  setChildren(select, pairs.map(([value, label]) => new Option(String(label), String(value))));
  select.value = String(chosen);
  if (select.selectedIndex < 0) select.selectedIndex = 0;
  return select;
}

/** @param {(string | (string | number)[])[]} choices @param {string | number} [chosen] */
export const choice = (choices = [], chosen) => offer(element("select"), choices, chosen);

// Picks whose history to look at, without changing who wears the device.
/** @param {string} label @param {() => unknown} [onchange] */
export function playerChoice(label, onchange) {
  const select = Object.assign(choice(), { onchange });
  const root = field(label, select);
  /** @type {string} */
  let wearer;
  /** @type {Map<string, string>} */
  let ids = new Map(); // by name, so that a choice outlasts a rename
  // Returns the chosen player's name.
  /** @param {Status} status */
  function follow({ player, players, player_id: id = player, player_ids: playerIds = players }) {
    const chosen = players[playerIds.indexOf(ids.get(select.value))] ?? player;
    offer(select, [...new Set([...players, player])], id === wearer ? chosen : player);
    [wearer, ids] = [id, new Map(players.map((name, at) => [name, playerIds[at]]))];
    root.hidden = select.length < 2;
    return select.value;
  }
  return { root, select, follow };
}

// Redraws only for a value that differs, so that a throw does not wipe what is being typed.
/** @template Value @param {(value: Value) => unknown} draw @returns {(value: Value) => void} */
export function whenChanged(draw) {
  /** @type {string} */
  let drawn = "";
  return (value) => {
    if (drawn === JSON.stringify(value)) return;
    drawn = JSON.stringify(value);
    draw(value);
  };
}

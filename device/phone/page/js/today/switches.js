// A card's mode and game. They show what the device reports, so a refused change springs back.

import { Outcome, choice, field, input, offer, tick } from "../ui/controls.js";
import { element } from "../ui/dom.js";
import { MODES } from "../ui/vocabulary.js";

export class Switches {
  #device;
  #mode = choice();
  #game = input({ type: "checkbox" });
  #outcome = new Outcome();
  #asking = 0;

  /** @param {Device} device */
  constructor(device) {
    this.#device = device;
    const controls = [field("Mode", this.#mode), tick("In a game: throws are pitches", this.#game)];
    this.root = element("fieldset", "switches", ...controls, this.#outcome.root);
    this.#mode.onchange = () => this.#change(`mode ${this.#mode.value}`, { mode: this.#mode.value });
    this.#game.onchange = () => this.#change(`game ${this.#game.checked ? "on" : "off"}`, { in_game: this.#game.checked });
  }

  /** @param {string} line @param {Partial<Status>} expected */
  async #change(line, expected) {
    this.#asking += 1;
    await this.#outcome.of(() => this.#device.change(line, expected));
    this.#asking -= 1;
    this.draw();
  }

  draw() {
    const { status, state } = this.#device;
    Object.assign(this.root, { hidden: !this.#device.may("coach"), disabled: state !== "live" });
    if (this.root.hidden || this.#asking) return;
    offer(this.#mode, status.modes.map((mode) => [mode, MODES[mode] ?? mode]), status.mode);
    this.#game.checked = Boolean(status.in_game);
    this.#game.parentElement.hidden = status.in_game === undefined || (!status.in_game && ["rehab", "tasks", "range"].includes(status.mode));
  }
}

// The frame around a view: its heading, whether this phone gets it, and when it loads.

import { Outcome, button } from "./controls.js";
import { element, make } from "./dom.js";

/** @type {(role: string) => (device: Device) => boolean} */
export const forRole = (role) => (device) => !device.isOlder && device.may(role);

export class Panel {
  /** @type {View} */
  #view;
  /** @type {Device} */
  #device;
  /** @type {ReturnType<View["build"]>} */
  #built;
  #body;
  #outcome = new Outcome();
  #retry = button("Try again", () => this.#load());
  #isShown = false;
  /** @type {string} */
  #loadedFor = null;

  /** @param {View} view @param {Device} device @param {() => void} onRemove */
  constructor(view, device, onRemove) {
    [this.#view, this.#device, this.#built] = [view, device, view.build(device, onRemove)];
    this.#retry.hidden = true;
    this.#body = element("fieldset", "", this.#outcome.root, this.#retry, ...this.#built.parts);
    const heading = element("summary", "", element("h2", "", view.title));
    this.root = make("details", { className: `panel ${view.name}`, open: Boolean(view.startsOpen) }, heading, this.#body);
    this.root.ontoggle = () => this.draw(this.#isShown);
  }

  get isOffered() {
    return this.#view.isOffered(this.#device);
  }

  /** @param {boolean} isShown */
  draw(isShown) {
    const { status, state } = this.#device;
    this.#isShown = isShown;
    this.root.hidden = !isShown || !this.isOffered;
    this.#body.disabled = state !== "live" && !this.#view.worksAway;
    const isOpen = !this.root.hidden && this.root.open;
    if (isOpen) this.#built.draw?.(status);
    // It loads anew each time it comes into sight, the link comes back or the players change.
    const wanted = isOpen && state === "live" ? JSON.stringify([status.role, status.player, status.players, status.taught]) : null;
    const isDue = wanted && wanted !== this.#loadedFor;
    this.#loadedFor = wanted;
    if (isDue && this.#built.load) this.#load();
  }

  async #load() {
    this.#retry.hidden = true;
    this.#retry.hidden = await this.#outcome.of(this.#built.load, "Asking the device…");
  }
}

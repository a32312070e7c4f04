// The frame around a view: its heading, whether this phone gets it, and when it asks the device.

import { Outcome, button } from "./controls.js";
import { element, hint, make, setText } from "./dom.js";

const EVENTS_EVERY_MS = 5000; // a sheet is too large to fetch for every throw

/** @type {(role: string) => (device: Device) => boolean} */
export const forRole = (role) => (device) => !device.isOlder && device.may(role);

export class Panel {
  /** @type {View} */
  #view;
  /** @type {Device} */
  #device;
  /** @type {() => void} */
  #onRemove;
  /** @type {Built} */
  #built;
  #body = element("fieldset");
  #whose = hint("");
  #outcome = new Outcome();
  #retry = button("Try again", () => this.#askAgain());
  #life = new AbortController();
  #isShown = false;
  #isAsking = false;
  #connections = 0;
  /** @type {string} */
  #builtFor = null;
  /** @type {string} */
  #askedFor = null;
  #askedAtSeq = 0;
  #isResting = false;

  /** @param {View} view @param {Device} device @param {() => void} onRemove */
  constructor(view, device, onRemove) {
    [this.#view, this.#device, this.#onRemove] = [view, device, onRemove];
    const heading = element("summary", "", element("h2", "", view.title));
    this.root = make("details", { className: `panel ${view.name}`, open: Boolean(view.startsOpen) }, heading, this.#body);
    this.root.ontoggle = () => this.draw(this.#isShown);
    // That event comes a moment late, when drawing would wipe what has been typed since.
    heading.onclick = (event) => {
      event.preventDefault();
      this.root.open = !this.root.open;
      this.draw(this.#isShown);
    };
  }

  get isOffered() {
    return this.#view.isOffered(this.#device);
  }

  /** @param {boolean} isShown */
  draw(isShown) {
    const { status, state } = this.#device;
    this.#build();
    this.#isShown = isShown;
    this.root.hidden = !isShown || !this.isOffered;
    this.#body.disabled = state !== "live" && !this.#view.worksAway;
    if (this.#connections !== this.#device.connections) this.#body.querySelectorAll(".outcome").forEach((each) => setText(each, ""));
    this.#connections = this.#device.connections;
    this.#retry.hidden ||= state !== "live"; // coming back asks again
    if (this.root.hidden || !this.root.open) {
      this.#askedFor = null;
      return;
    }
    setText(this.#whose, this.#view.isWearers ? `For ${status.player}` : "");
    const question = this.#built.question?.(status);
    this.#built.draw?.(status, question ? this.#device.held(question[0]) : null);
    if (question && state === "live" && !this.#isAsking) this.#askIfDue(question);
  }

  // Nothing typed, said or being fetched outlasts the player that it was about, or the right to see it.
  #build() {
    const [device, view] = [this.#device, this.#view];
    const wanted = JSON.stringify([view.outlastsPlayers || device.wipes, view.isWearers && device.playerId]);
    if (wanted === this.#builtFor) return;
    this.#life.abort();
    [this.#life, this.#builtFor, this.#askedFor] = [new AbortController(), wanted, null];
    const id = device.status?.player_id;
    /** @param {string} line */
    const theirs = (line) => (id ? `for ${id} ${line}` : line);
    this.#built = view.build(device, { theirs, signal: this.#life.signal, remove: this.#onRemove, redraw: () => this.draw(this.#isShown) });
    this.#outcome = new Outcome();
    this.#retry.hidden = true;
    this.#body.replaceChildren(this.#whose, this.#outcome.root, this.#retry, ...this.#built.parts);
  }

  /** @param {Question} question */
  async #askIfDue([line, type, options]) {
    const device = this.#device;
    const wanted = `${line} ${device.revision}`;
    const hasNews = this.#view.followsEvents && !this.#isResting && this.#askedAtSeq !== device.newestSeq;
    if (wanted === this.#askedFor && !hasNews) return;
    [this.#askedFor, this.#askedAtSeq, this.#isAsking, this.#isResting, this.#retry.hidden] = [wanted, device.newestSeq, true, true, true];
    // A refusal may be of a question that was dropped when this phone's rights changed.
    const read = () => device.read(line, type, options);
    const readTwice = () => read().catch((error) => (error.isRefusal ? read() : Promise.reject(error)));
    this.#retry.hidden = await this.#outcome.of(readTwice, device.held(line) ? "" : "Asking the device…");
    this.#isAsking = false;
    this.draw(this.#isShown);
    setTimeout(() => {
      this.#isResting = false;
      this.draw(this.#isShown);
    }, EVENTS_EVERY_MS);
  }

  #askAgain() {
    this.#askedFor = null;
    this.draw(this.#isShown);
  }
}

// Sends commands no faster than the device takes them, and gives each reply to whoever asked.

import { capital } from "../ui/words.js";

const LONGEST_LINE_BYTES = 600;
const GAP_MS = 200; // five commands a second
const BURST = 10; // half the device's, since catching up also sends some
const PATIENCE_MS = 30_000;
const DOUBT_MS = 2000;

export class Requests {
  #link;
  /** @type {Waiting[]} */
  #waiting = [];
  #freeAtMs = 0;

  /** @param {Link} link */
  constructor(link) {
    this.#link = link;
  }

  // `fits` tells the reply from a message of its type that the device sent unasked.
  // A reply of many messages has `feed`, which is given each and returns the whole once it has come.
  /** @param {string[]} lines @param {string | string[]} type @param {AskOptions} options @returns {Promise<any>} */
  ask(lines, type, { fits = () => true, feed, patienceMs = PATIENCE_MS, signal } = {}) {
    return new Promise((resolve, reject) => {
      if (lines.some((line) => new TextEncoder().encode(line).length > LONGEST_LINE_BYTES)) {
        throw new Error("That is too long to send.");
      }
      /** @type {(settle: (result: any) => void) => (result: unknown) => void} */
      const ending = (settle) => (result) => {
        clearTimeout(request.timer);
        this.#waiting = this.#waiting.filter((each) => each !== request);
        settle(result);
      };
      const words = lines.map((line) => line.split(" ")[line.startsWith("for ") ? 2 : 0]);
      /** @type {Waiting} */
      const request = { words, types: [type].flat(), fits, feed, patienceMs, resolve: ending(resolve), reject: ending(reject) };
      signal?.addEventListener("abort", () => request.reject(signal.reason));
      this.#waiting.push(request);
      this.#wait(request);
      lines.forEach((line) => this.#send(line, request));
    });
  }

  // Returns whether anybody was waiting for it.
  /** @param {Message} message */
  take(message) {
    const isError = message.type === "error";
    const request = this.#waiting.find(({ words, types }) =>
      isError ? !message.command || words.includes(message.command) : types.includes(message.type),
    );
    if (!request) return false;
    if (isError) request.reject(Object.assign(new Error(capital(message.text)), { field: message.field, isRefusal: Boolean(message.command) }));
    else if (request.feed) this.#feed(request, message);
    else if (request.fits(message)) request.resolve(message);
    // The device may have tidied the value, so this is the reply unless another or an error follows.
    else this.#after(request, DOUBT_MS, () => request.resolve(message));
    return true;
  }

  /** @param {string} text */
  failAll(text = "The device went out of reach. Try again.") {
    for (const request of this.#waiting) request.reject(new Error(text));
  }

  /** @param {Waiting} request @param {Message} message */
  #feed(request, message) {
    this.#wait(request);
    try {
      const whole = request.feed(message);
      if (whole) request.resolve(whole);
    } catch (error) {
      request.reject(error);
    }
  }

  /** @param {Waiting} request */
  #wait(request) {
    this.#after(request, request.patienceMs, () => request.reject(new Error("The device did not answer. Try again.")));
  }

  /** @param {Waiting} request @param {number} delayMs @param {() => void} then */
  #after(request, delayMs, then) {
    clearTimeout(request.timer);
    request.timer = setTimeout(then, delayMs);
  }

  /** @param {string} line @param {Waiting} request */
  #send(line, request) {
    const nowMs = performance.now();
    this.#freeAtMs = Math.max(this.#freeAtMs, nowMs - BURST * GAP_MS) + GAP_MS;
    // A command that was reported as failed must not go out after all.
    setTimeout(() => this.#waiting.includes(request) && this.#link.send(line), Math.max(this.#freeAtMs - nowMs, 0));
  }
}

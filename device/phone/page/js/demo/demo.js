// Links with no device behind them, which replay the synthetic arm's throws.

import { madeUpReplies } from "./history.js";

const THROW_EVERY_MS = 4000;
const HEAD_START = 4; // throws already made, so that there is something to see at once

export async function demoLinks() {
  const throws = await (await fetch("demo.json")).json();
  return [
    new DemoLink(throws, 1, { arm: "right", age: 12, limit: 85 }),
    new DemoLink(throws, 2, { arm: "left", age: 10, limit: 75 }),
  ];
}

/** @implements {Link} */
class DemoLink {
  isDemo = true;
  #throws;
  #number;
  #profile;
  /** @type {Device} */
  #listener;
  /** @type {number} */
  #timer;
  #count = HEAD_START;

  /** @param {DeviceEvent[]} throws @param {number} number @param {{arm: string, age: number, limit: number}} profile */
  constructor(throws, number, profile) {
    this.#throws = throws;
    this.#number = number;
    this.#profile = profile;
    this.id = `demo ${number}`;
    this.name = `Player ${number}`;
  }

  /** @param {Device} listener */
  open(listener) {
    this.#listener = listener;
    listener.connected();
    for (let seq = 1; seq <= this.#count; seq++) this.#sendThrow(seq);
    this.#timer = setInterval(() => this.#throwAgain(), THROW_EVERY_MS + 1000 * this.#number);
  }

  /** @param {string} line */
  async send(line) {
    if (line === "json") this.#sendStatus();
    const [word, weeks] = line.split(" ");
    const reply = madeUpReplies(this.#throws, this.#profile.limit)[word]?.(Number(weeks));
    if (reply) this.#listener.received({ type: word, player: this.name, ...reply });
    return true;
  }

  restart() {}

  close() {
    clearInterval(this.#timer);
  }

  #throwAgain() {
    this.#sendThrow(++this.#count);
    this.#sendStatus();
    if (this.#count === this.#profile.limit) this.close();
  }

  #stamp() {
    return { player: this.name, time: new Date().toISOString(), date_known: true };
  }

  /** @param {number} seq */
  #sendThrow(seq) {
    const made = this.#throws[(seq + 2 * this.#number + 1) % this.#throws.length];
    const say = { ...made.say, title: `Throw ${seq}` };
    this.#listener.received({ ...made, ...this.#stamp(), seq, count: seq, say });
  }

  #sendStatus() {
    const { arm, age, limit } = this.#profile;
    const today = { throws: this.#count, game_pitches: this.#count, limit };
    /** @type {Message} */
    const fixed = { type: "status", history_id: "demo", mode: "coach", modes: [], players: [], problems: [] };
    const reading = { role: "reader", battery: { percent: 95 - 20 * this.#number, charging: false } };
    this.#listener.received({ ...fixed, ...reading, ...this.#stamp(), arm, age, today, last_seq: this.#count });
  }
}

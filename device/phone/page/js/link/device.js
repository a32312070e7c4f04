// One player's device: speaks the protocol over a link, and holds each event once.

import { Requests } from "./requests.js";

const RANKS = ["reader", "coach", "owner"];
const GATHER_MS = 1500; // a backlog that has been quiet this long is over
const QUIET_MS = 10_000; // a link this quiet is asked for its status, then given as long to answer

export class Device {
  state = "connecting"; // then "live" or "away"
  /** @type {Status} */
  status = null;
  error = ""; // one that no control is waiting for
  onChange = () => {};
  /** @type {(event: DeviceEvent) => void} */
  onEvent = () => {}; // an event as it happens
  /** @type {(events: DeviceEvent[]) => void} */
  onMissed = () => {}; // the events of an absence, all together

  /** @type {Map<number, DeviceEvent>} */
  #events = new Map();
  /** @type {DeviceEvent[]} */
  #formerEvents = [];
  /** @type {number} */
  #resumeAfter = null;
  #following = false;
  #backlogEnd = 0;
  #knownEnd = 0; // events up to here came before the coach was watching
  /** @type {DeviceEvent[]} */
  #missed = [];
  #quietSpells = 0;
  /** @type {number} */
  #watchdog;
  /** @type {number} */
  #gathering;

  /** @param {Link} link */
  constructor(link) {
    this.link = link;
    this.requests = new Requests(link);
  }

  // An older device has no roles, and none of the commands that came with them.
  get isOlder() {
    return !this.status?.role;
  }

  /** @param {string} role */
  may(role) {
    return Boolean(this.status) && RANKS.indexOf(this.status.role ?? "coach") >= RANKS.indexOf(role);
  }

  get events() {
    return [...this.#events.values()].sort((a, b) => a.seq - b.seq);
  }

  // With those of a history that the device has since lost, of which this may be the only copy.
  get allEvents() {
    /** @param {DeviceEvent} event */
    const key = (event) => JSON.stringify([event.type, event.t, Date.parse(event.time), event.player]);
    const held = new Set(this.events.map(key));
    return [...this.#formerEvents.filter((event) => !held.has(key(event))), ...this.events];
  }

  // The current player's.
  get eventsToday() {
    /** @param {{time: string}} stamped */
    const day = (stamped) => new Date(stamped.time).toDateString();
    /** @param {DeviceEvent} event */
    const isToday = (event) => !event.date_known || day(event) === day(this.status);
    return this.events.filter((event) => event.player === this.status.player && isToday(event));
  }

  // Resolves to the reply of that type, or fails with the device's own words.
  /**
   * @template {keyof Replies} Type
   * @param {string | string[]} lines
   * @param {Type | Type[]} type
   * @param {AskOptions} [options]
   * @returns {Promise<Replies[Type]>}
   */
  async ask(lines, type, options) {
    if (this.state !== "live") throw new Error("The device is out of reach.");
    this.error = "";
    return this.requests.ask([lines].flat(), type, options);
  }

  // `expected` holds keys of the status as they should then be.
  /** @param {string} line @param {Partial<Status>} expected */
  change(line, expected = {}) {
    /** @param {Status} status */
    const fits = (status) => Object.entries(expected).every(([key, value]) => status[/** @type {keyof Status} */ (key)] === value);
    return this.ask(line, "status", { fits });
  }

  // For a deleted player, whose name a new blank profile may take at once.
  /** @param {string} name */
  forget(name) {
    this.#formerEvents = this.#formerEvents.filter((event) => event.player !== name);
    this.#events.forEach((event, seq) => event.player === name && this.#events.delete(seq));
  }

  close() {
    clearInterval(this.#watchdog);
    this.requests.failAll();
    this.link.close();
  }

  connected() {
    this.#quietSpells = 0;
    this.#watchdog = setInterval(() => this.#checkQuiet(), QUIET_MS);
    this.link.send("json");
  }

  disconnected() {
    clearInterval(this.#watchdog);
    this.state = "away";
    this.#following = false;
    this.requests.failAll();
    this.onChange();
  }

  /** @param {Message} message */
  received(message) {
    this.#quietSpells = 0;
    if ("seq" in message) this.#takeEvent(/** @type {DeviceEvent} */ (message));
    else if (message.type === "status") this.#takeStatus(/** @type {Status & Message} */ (message));
    if (!this.requests.take(message) && message.type === "error") this.error = message.text;
    this.onChange();
  }

  #checkQuiet() {
    this.#quietSpells += 1;
    if (this.#quietSpells === 2) this.link.send("json");
    if (this.#quietSpells > 2) this.link.restart();
  }

  /** @param {Status} status */
  #takeStatus(status) {
    const newHistory = status.history_id !== this.status?.history_id;
    const newRights = !newHistory && rights(status) !== rights(this.status);
    if (newRights) this.requests.failAll("The owner changed what this phone may do."); // the device drops them
    // After a renaming, a deletion or a change of rights, the events held are no longer the device's.
    /** @param {string} name */
    const isGone = (name) => !status.players.includes(name);
    const stale = newHistory || newRights || this.status.players.some(isGone);
    if (stale) {
      if (newHistory) this.#formerEvents = this.allEvents;
      this.#events.clear();
      this.#missed = [];
      this.#resumeAfter = null;
      this.#knownEnd = status.last_seq;
    }
    this.status = status;
    if (stale || this.state !== "live") this.#catchUp();
  }

  async #catchUp() {
    this.state = "live";
    this.#following = false;
    this.#backlogEnd = this.status.last_seq;
    this.link.send(`date ${localTime(new Date())}`); // first, as it decides what "today" is
    this.#following = await this.link.send(`since ${this.#resumeAfter ?? "today"}`);
  }

  /** @param {DeviceEvent} event */
  #takeEvent(event) {
    // Until the device has our "since", it may be sending from beyond events that we lack.
    if (this.#following) this.#resumeAfter = event.seq;
    const isNew = !this.#events.has(event.seq) && event.seq > this.#knownEnd;
    this.#events.set(event.seq, event);
    if (isNew && event.seq <= this.#backlogEnd) this.#missed.push(event);
    clearTimeout(this.#gathering);
    if (event.seq >= this.#backlogEnd) this.#tellMissed();
    // The backlog's last event may be another player's, which a reader never gets.
    else if (this.status?.role === "reader") this.#gathering = setTimeout(() => this.#tellMissed(), GATHER_MS);
    if (isNew && event.seq > this.#backlogEnd) this.onEvent(event);
  }

  #tellMissed() {
    if (this.#missed.length) this.onMissed(this.#missed.splice(0));
  }
}

/** @param {Status} status */
const rights = ({ role, player }) => (role === "reader" ? `reader ${player}` : role);

/** @param {Date} now */
function localTime(now) {
  const east = -now.getTimezoneOffset();
  /** @param {number} ms */
  const clock = (ms) => new Date(ms).toISOString();
  const zone = (east < 0 ? "-" : "+") + clock(Math.abs(east) * 60_000).slice(11, 16);
  return clock(now.getTime() + east * 60_000).slice(0, 19) + zone;
}

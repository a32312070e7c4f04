// One device: speaks the protocol over a link, and holds all that the page knows of it.
// The status, the events and the replies are kept here alone, and every view is drawn from them.

import { Requests } from "./requests.js";

const RANKS = ["reader", "coach", "owner"];
const GATHER_MS = 1500; // a backlog that has been quiet this long is over
const ERROR_MS = 20_000;
const QUIET_MS = 10_000; // a link this quiet is asked for its status, then given as long to answer

export class Device {
  state = "connecting"; // then "live" or "away"
  /** @type {Status} */
  status = null;
  error = ""; // one that no control is waiting for
  connections = 0;
  wipes = 0; // times that something held has ceased to be this phone's to show
  newestSeq = 0;
  onChange = () => {};
  onStatus = () => {}; // a new status, or the link was lost
  /** @type {(event: DeviceEvent) => void} */
  onEvent = () => {}; // an event as it happens
  /** @type {(events: DeviceEvent[]) => void} */
  onMissed = () => {}; // the events of an absence, all together

  /** @type {Map<number, DeviceEvent>} */
  #events = new Map();
  /** @type {DeviceEvent[]} */
  #formerEvents = [];
  /** @type {Map<string, any>} */
  #replies = new Map(); // by the line that asked
  #changes = 0;
  /** @type {number} */
  #errorTimer;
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

  get playerId() {
    return this.status && idOf(this.status);
  }

  // It differs once any reply may be out of date. An older device has no revision.
  get revision() {
    const { revision, players, taught } = this.status;
    return JSON.stringify([this.connections, this.wipes, this.#changes, revision, this.playerId, players, taught]);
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
    return this.events.filter((event) => idOf(event) === this.playerId && isToday(event));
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
    this.error = "";
    const reply = await this.#ask([lines].flat(), type, options);
    this.#changes += 1;
    this.onChange();
    return reply;
  }

  // For a line that changes nothing. Its reply is then held.
  /** @template {keyof Replies} Type @param {string} line @param {Type} type @param {AskOptions} [options] @returns {Promise<Replies[Type]>} */
  async read(line, type, options) {
    const wipes = this.wipes;
    const reply = await this.#ask([line], type, options);
    if (wipes === this.wipes) this.#replies.set(line, reply);
    this.onChange();
    return reply;
  }

  /** @param {string} line */
  held(line) {
    return this.#replies.get(line) ?? null;
  }

  /** @param {string[]} lines @param {string | string[]} type @param {AskOptions} [options] */
  async #ask(lines, type, options) {
    if (this.state !== "live") throw new Error("The device is out of reach.");
    return this.requests.ask(lines, type, options);
  }

  // `expected` holds keys of the status as they should then be.
  /** @param {string} line @param {Partial<Status>} expected */
  change(line, expected = {}) {
    /** @param {Status} status */
    const isAnswer = (status) => !status.version || Boolean(status.answers); // an older device does not say
    /** @param {Status} status */
    const fits = (status) => isAnswer(status) && Object.entries(expected).every(([key, value]) => status[/** @type {keyof Status} */ (key)] === value);
    return this.ask(line, "status", { fits });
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
    this.onStatus();
    this.onChange();
  }

  /** @param {Message} message */
  received(message) {
    this.#quietSpells = 0;
    if ("seq" in message) this.#takeEvent(/** @type {DeviceEvent} */ (message));
    else if (message.type === "status") this.#takeStatus(/** @type {Status & Message} */ (message));
    if (!this.requests.take(message) && message.type === "error") this.#showError(message.text);
    this.onChange();
  }

  /** @param {string} text */
  #showError(text) {
    this.error = text;
    clearTimeout(this.#errorTimer);
    if (text) this.#errorTimer = setTimeout(() => this.#showError(""), ERROR_MS);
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
    const newRights = !newHistory && rightsOf(status) !== rightsOf(this.status);
    if (newRights) this.requests.failAll("The owner changed what this phone may do."); // the device drops them
    const before = this.status ?? status;
    const gone = idsOf(before).filter((id) => !idsOf(status).includes(id));
    const isRenamed = idsOf(before).some((id, at) => before.players[at] !== status.players[idsOf(status).indexOf(id)]);
    const stale = newHistory || newRights || isRenamed;
    if (newHistory || newRights || gone.length) this.wipes += 1;
    if (stale || idOf(before) !== idOf(status)) this.#replies.clear();
    if (stale) {
      /** @param {DeviceEvent} event */
      const mayKeep = (event) => (status.role === "reader" ? idOf(event) === idOf(status) : newHistory || !gone.includes(idOf(event)));
      this.#formerEvents = (newHistory ? this.allEvents : this.#formerEvents).filter(mayKeep);
      this.#events.clear();
      this.#missed = [];
      this.#resumeAfter = null;
      this.#knownEnd = status.last_seq;
    }
    this.status = status;
    if (stale || this.state !== "live") this.#catchUp();
    this.onStatus();
  }

  async #catchUp() {
    if (this.state !== "live") [this.connections, this.error] = [this.connections + 1, ""];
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
    this.newestSeq = Math.max(this.newestSeq, event.seq);
    if (isNew && event.seq <= this.#backlogEnd) this.#missed.push(event);
    clearTimeout(this.#gathering);
    if (event.seq >= this.#backlogEnd) this.#tellMissed();
    // The backlog's last event may be one that is never sent: another player's, or a merged one.
    else if (this.status?.role) this.#gathering = setTimeout(() => this.#tellMissed(), GATHER_MS);
    if (isNew && event.seq > this.#backlogEnd) this.onEvent(event);
  }

  #tellMissed() {
    if (this.#missed.length) this.onMissed(this.#missed.splice(0));
  }
}

/** @param {Status} status */
export const rightsOf = (status) => (status.role === "reader" ? `reader ${idOf(status)}` : status.role);
// An older device tells players apart by name.
/** @param {{player: string, player_id?: string}} about */
export const idOf = (about) => about.player_id ?? about.player;
/** @param {Status} status */
export const idsOf = (status) => status.player_ids ?? status.players;

/** @param {Date} now */
function localTime(now) {
  const east = -now.getTimezoneOffset();
  /** @param {number} ms */
  const clock = (ms) => new Date(ms).toISOString();
  const zone = (east < 0 ? "-" : "+") + clock(Math.abs(east) * 60_000).slice(11, 16);
  return clock(now.getTime() + east * 60_000).slice(0, 19) + zone;
}

// What the page keeps of the team between visits: each device's last figures and recent records,
// and the counts that are still to be sent. It holds no rule; the devices work every figure out.

import { idsOf, rightsOf } from "../link/device.js";
import { recall, remember } from "../ui/storage.js";

const KEY = "team";
const FORMAT = 1;
const FRESH_MS = 600_000;

/** @param {PlayerCard} card */
export const allIds = (card) => [card.id, ...card.other_ids];
/** @param {Source} source @param {string[]} ids */
export const rowOf = (source, ids) => source.rows.find(({ card }) => allIds(card).some((id) => ids.includes(id)));

export class Book {
  /** @type {Record<string, Source>} */
  sources = {}; // by link
  /** @type {Entry[]} */
  waiting = [];
  /** @type {Record<string, boolean>} */
  answers = {}; // whether two ids are one child
  /** @type {Map<string, {name: string, text: string}>} */
  doubts = new Map();
  edits = 0; // rises when any device may have something to be sent
  onChange = () => {};

  constructor() {
    try {
      const { format, sources, waiting, answers } = JSON.parse(recall(KEY));
      if (format === FORMAT) Object.assign(this, { sources, waiting, answers });
    } catch {
      // Nothing was kept.
    }
  }

  /** @param {boolean} isNews */
  keep(isNews = true) {
    const { sources, waiting, answers } = this;
    remember(KEY, JSON.stringify({ format: FORMAT, sources, waiting, answers }));
    this.edits += Number(isNews);
    this.onChange();
  }

  // Drops at once whatever the device no longer has, or no longer lets this phone read.
  /** @param {Device} device */
  source({ link, status }) {
    const standing = `${status.history_id} ${rightsOf(status)}`;
    const old = this.sources[link.id];
    const rows = old?.rows.filter((row) => idsOf(status).includes(row.player_id));
    if (old?.standing === standing && rows.length === old.rows.length) return old;
    const ids = old?.standing === standing ? rows.flatMap(({ card }) => allIds(card)) : [];
    const records = Object.fromEntries(Object.entries(old?.records ?? {}).filter(([, { player }]) => ids.includes(player)));
    const fresh = { standing, mayCount: status.role !== "reader", serial: 0, day: "", fetchedMs: 0, rows: /** @type {TeamRow[]} */ ([]), records };
    this.sources[link.id] = old?.standing === standing ? { ...old, rows, records } : fresh;
    this.doubts.clear();
    this.keep();
    return this.sources[link.id];
  }

  /** @param {string} linkId */
  forget(linkId) {
    delete this.sources[linkId];
    this.keep();
  }

  // Each player once, by the device that was heard last.
  get players() {
    /** @type {{row: TeamRow, source: Source, ids: string[]}[]} */
    const found = [];
    for (const source of Object.values(this.sources).sort((a, b) => b.fetchedMs - a.fetchedMs)) {
      for (const row of source.rows.filter((each) => each.shared || each.throws_today || each.age)) {
        const known = found.find(({ ids }) => allIds(row.card).some((id) => ids.includes(id)));
        if (known) known.ids.push(...allIds(row.card));
        else found.push({ row, source, ids: allIds(row.card) });
      }
    }
    return found.sort((a, b) => a.row.player.localeCompare(b.row.player));
  }

  // A device that was just heard knows better, since a game keeps its day past midnight.
  get today() {
    const heard = Object.values(this.sources).find(({ day, fetchedMs }) => day && Date.now() - fetchedMs < FRESH_MS);
    return heard?.day ?? new Date(Date.now() - new Date().getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  }

  // Its id makes it safe to send twice, or to two devices.
  /** @param {Omit<Entry, "id" | "at">} typed */
  enter(typed) {
    const id = [...crypto.getRandomValues(new Uint8Array(8))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
    const entry = { ...typed, id, at: Date.now() / 1000 };
    this.waiting.push(entry);
    this.keep();
    return entry;
  }

  /** @param {Entry} entry */
  sendAgain(entry) {
    delete entry.refusal;
    this.keep();
  }

  /** @param {Entry[]} entries */
  drop(entries) {
    this.waiting = this.waiting.filter((each) => !entries.includes(each));
    this.keep();
  }
}

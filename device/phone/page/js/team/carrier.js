// Carries players and their counts between the devices that the page follows, and sends what was typed.

import { allIds, rowOf } from "./book.js";

const PAUSE_MS = 1000;
const THROWS_EVERY_MS = 30_000; // while nobody is looking, since the figures hold a verdict up
const AGAIN_MS = 300_000; // a day may have ended

export class Carrier {
  #isWatched;
  #book;
  #devices;
  /** @type {WeakMap<Device, Round>} */
  #rounds = new WeakMap();

  /** @param {Book} book @param {() => Device[]} devices @param {() => boolean} isWatched */
  constructor(book, devices, isWatched) {
    this.#book = book;
    this.#devices = devices;
    this.#isWatched = isWatched;
    setInterval(() => this.follow(), PAUSE_MS);
  }

  follow() {
    for (const device of this.#devices().filter((each) => each.status?.counts_teams && each.state === "live")) {
      this.#book.source(device);
      if (!this.#rounds.has(device)) this.#rounds.set(device, { isBusy: false, about: "", seq: 0, atMs: 0, offered: new Set() });
      const round = this.#rounds.get(device);
      const about = `${device.revision} ${this.#book.edits}`;
      const idleMs = Date.now() - round.atMs;
      const hasThrows = round.seq !== device.newestSeq && (this.#isWatched() || idleMs > THROWS_EVERY_MS);
      if (round.isBusy || idleMs < PAUSE_MS || !(about !== round.about || hasThrows || idleMs > AGAIN_MS)) continue;
      Object.assign(round, { isBusy: true, about, seq: device.newestSeq });
      this.#exchange(device, round)
        .catch(() => (round.seq = -1)) // tried again as a throw would be; the figures show their age meanwhile
        .finally(() => Object.assign(round, { isBusy: false, atMs: Date.now() }));
    }
  }

  /** @param {Device} device @param {Round} round */
  async #exchange(device, round) {
    const [book, source] = [this.#book, this.#book.source(device)];
    // Not through `device.ask`, which would have every open panel ask again.
    /** @type {Ask} */
    const ask = async (word, argument = "") => {
      const reply = await device.requests.ask([`${word} ${typeof argument === "object" ? JSON.stringify(argument) : argument}`.trim()], word);
      if (book.sources[device.link.id] !== source) throw new Error("It is no longer this phone's to keep.");
      return reply;
    };
    const sent = source.mayCount ? await this.#sendTyped(source, ask) : [];
    let isNews = await this.#fetchRecords(source, ask);
    if (source.mayCount && source.fetchedMs) await this.#give(source, round, ask);
    const { day, players } = await ask("team");
    /** @param {TeamRow[]} rows */
    const cards = (rows) => JSON.stringify(rows.map((row) => row.card));
    isNews ||= cards(players) !== cards(source.rows);
    Object.assign(source, { day, rows: players, fetchedMs: Date.now() });
    if (sent.length) book.drop(sent); // only now that the figures have them
    book.keep(isNews);
  }

  /** @param {Source} source @param {Ask} ask */
  async #sendTyped(source, ask) {
    const sent = [];
    // One that was refused waits to be asked for, since it might be taken later in another sense.
    for (const entry of this.#book.waiting.filter((each) => !each.refusal && rowOf(source, [each.player]))) {
      try {
        await ask("count", entry);
        sent.push(entry);
      } catch (error) {
        if (!error.isRefusal) throw error;
        entry.refusal = error.message;
      }
    }
    return sent;
  }

  // Resolves to whether any was new.
  /** @param {Source} source @param {Ask} ask */
  async #fetchRecords(source, ask) {
    let [more, isNews] = [true, false];
    while (more) {
      const reply = await ask("records", source.serial);
      for (const record of reply.records) source.records[record.id] = record;
      for (const { id, day } of Object.values(source.records)) if (day < reply.first_day) delete source.records[id];
      [more, source.serial, isNews] = [reply.more, reply.serial, isNews || reply.records.length > 0];
    }
    return isNews;
  }

  /** @param {Source} target @param {Round} round @param {Ask} ask */
  async #give(target, round, ask) {
    for (const source of Object.values(this.#book.sources).filter((each) => each !== target)) {
      for (const { card } of source.rows.filter((row) => row.shared)) {
        const here = rowOf(target, allIds(card))?.card;
        const isLater = !here || card.edits > here.edits || allIds(card).some((id) => !allIds(here).includes(id));
        if (isLater && !round.offered.has(JSON.stringify(card))) await this.#giveCard(card, round, ask);
      }
      for (const record of Object.values(source.records)) {
        const held = target.records[record.id];
        if (!rowOf(target, [record.player]) || (held && (held.version ?? 0) >= (record.version ?? 0))) continue;
        if ((await ask("put", record)).outcome === "kept") target.records[record.id] = record;
      }
    }
  }

  /** @param {PlayerCard} card @param {Round} round @param {Ask} ask */
  async #giveCard(card, round, ask) {
    const { outcome, here, text } = await ask("put", { card });
    if (outcome === "doubt") {
      const pair = [here, card.id].sort().join(" ");
      if (!(pair in this.#book.answers)) {
        this.#book.doubts.set(pair, { name: card.name, text });
        return;
      }
      await ask("put", { card, same: this.#book.answers[pair] });
    }
    round.offered.add(JSON.stringify(card));
  }
}

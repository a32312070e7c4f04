// The dialog for typing one player's counts and putting them right. Entries wait until a device is in reach.

import { Outcome, button, choice, field, input, number, offer, row, stack, whenChanged } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { banner, element, hint, make, setText } from "../ui/dom.js";
import { capital, plural } from "../ui/words.js";
import { rowOf } from "./book.js";

const GAMES = [[1, "Game 1"], [2, "Game 2"], [3, "Game 3"], [0, "Practice"]];
const CORRECTIONS = [["total", "Set the game's total"], ["warm_up", "Mark as warm-up"], ["missed", "Add missed throws"], ["moved", "Move to another player"]];

export class Scoring {
  #book;
  #devices;
  draw = () => {};

  /** @param {Book} book @param {() => Device[]} devices */
  constructor(book, devices) {
    this.#book = book;
    this.#devices = devices;
  }

  /** @param {string} player */
  open(player) {
    const book = this.#book;
    const [day, game] = [input({ type: "date", value: book.today, max: book.today, required: true }), choice(GAMES)];
    const [kind, count, other] = [choice(CORRECTIONS), number({ min: 0, max: 300, required: true }), choice()];
    const [title, tally, games, entries] = [make("h2", { dir: "auto" }), element("p", "level"), element("ul", "items"), element("ul", "items")];
    const [outcome, otherField] = [new Outcome(), field("To", other)];
    /** @type {Entry[]} */
    const made = [];
    let askedFor = "";

    /** @param {Partial<Entry> & {kind: string}} typed */
    const enter = (typed) => {
      if (!day.reportValidity()) return;
      const entry = book.enter({ player, day: day.value, ...typed });
      if (typed.kind !== "undo") made.push(entry);
    };
    /** @param {string} what @param {Partial<Entry>} [more] */
    const inGame = (what, more) => enter({ kind: what, game: Number(game.value), ...more });
    const undoLast = button("Undo", () => {
      const last = made.pop();
      if (last.refusal) book.drop([last]);
      else enter({ kind: "undo", of: last.id, day: last.day });
    });
    const correct = element("form", "stack", field("Correction", kind), field("How many", count), otherField, element("button", "", "Enter it"), outcome.root);
    correct.onsubmit = (event) => {
      event.preventDefault();
      inGame(kind.value, { count: count.valueAsNumber, other: kind.value === "moved" ? other.value : undefined });
      count.value = "";
      outcome.say("Entered");
    };

    const showDay = whenChanged(/** @param {Replies["games"]} reply */ (reply) => {
      const doubt = reply?.in_doubt ? [element("li", "", button(`Count ${plural(reply.in_doubt, "throw")} in doubt as pitches`, () => enter({ kind: "confirm" })))] : [];
      games.replaceChildren(...(reply?.games ?? []).map(({ text }) => element("li", "", text)), ...doubt);
      const items = (reply?.entries ?? []).toReversed().map(({ id, text, by, time, undone }) => {
        const about = element("div", "", element(undone ? "s" : "b", "", text), hint(`${by}, ${new Date(time).toLocaleString([], { dateStyle: "short", timeStyle: "short" })}`));
        return element("li", "", row(about, undone ? "" : button("Take back", () => enter({ kind: "undo", of: id }), "narrow")));
      });
      entries.replaceChildren(...items);
    });

    const refused = stack();
    const showRefused = whenChanged(/** @param {Entry[]} each */ (each) => {
      refused.replaceChildren(...each.map((entry) => refusal(book, entry)));
      outcome.say("");
      if (each.length) refused.scrollIntoView({ block: "nearest" });
    });

    this.draw = () => {
      const { players, waiting } = book;
      const found = players.find(({ ids }) => ids.includes(player));
      if (!found) return dialog.close();
      setText(title, found.row.player);
      const theirs = waiting.filter((each) => each.player === player);
      setText(tally, tallyText(found.source.day === day.value ? found.row.pitches_today : null, theirs.filter((each) => each.day === day.value && !each.refusal)));
      showRefused(theirs.filter((each) => each.refusal));
      offer(other, players.filter((each) => each !== found).map((each) => [each.row.player_id, each.row.player]));
      [otherField.hidden, undoLast.disabled] = [kind.value !== "moved", !made.length];
      const device = this.#devices().find(({ state, link }) => state === "live" && book.sources[link.id] && rowOf(book.sources[link.id], found.ids));
      const source = device && book.sources[device.link.id];
      const wanted = `${day.value} ${source?.serial}`;
      if (wanted === askedFor) return;
      askedFor = wanted;
      if (device && day.value) device.requests.ask([`games ${day.value} ${rowOf(source, found.ids).player}`], "games").then(showDay, () => showDay(null));
      else showDay(null);
    };
    day.onchange = kind.onchange = this.draw;
    const top = element("div", "top", title, button("Done", () => dialog.close()));
    const taps = row(button("New batter", () => inGame("batter")), undoLast);
    const dialog = openDialog("Type a count", "setup", top, row(field("Day", day), field("Game", game)), tally, button("Pitch", () => inGame("pitch"), "primary big"), taps, games, correct, refused, entries);
    dialog.addEventListener("close", () => (this.draw = () => {}));
    this.draw();
  }
}

/** @param {Book} book @param {Entry} entry */
export function refusal(book, entry) {
  const choices = row(button("Try again", () => book.sendAgain(entry)), button("Discard it", () => book.drop([entry])));
  return stack(banner({ title: "A typed count was not taken", text: capital(entry.refusal) }), choices);
}

/** @param {number} pitches @param {Entry[]} waiting */
function tallyText(pitches, waiting) {
  const standing = waiting.filter(({ id, kind }) => kind !== "undo" && !waiting.some((each) => each.of === id));
  const taps = standing.filter(({ kind }) => kind === "pitch").length;
  const unsent = [taps && `${taps} tapped`, standing.length > taps && plural(standing.length - taps, "correction")].filter(Boolean);
  return [pitches !== null && `Pitches: ${pitches}.`, unsent.length && `Still to be sent: ${unsent.join(" and ")}.`].filter(Boolean).join(" ");
}

// The Team tab: who may pitch on a day, and how many. It needs no device in reach.

import { button, field, input, row, stack, whenChanged } from "../ui/controls.js";
import { dayText } from "../ui/dates.js";
import { banner, element, hint, make, setText } from "../ui/dom.js";
import { plural } from "../ui/words.js";
import { Scoring, refusal } from "./scoring.js";

const LONG_DAY = /** @type {const} */ ({ weekday: "long", month: "long" });

export class Team {
  #book;
  #scoring;
  #day = input({ type: "date", onchange: () => this.draw() });
  #free = element("p", "level");
  #age = hint("");
  #questions = stack();
  #rows = element("tbody");

  /** @param {HTMLElement} root @param {Book} book @param {() => Device[]} devices */
  constructor(root, book, devices) {
    this.root = root;
    this.#book = book;
    this.#scoring = new Scoring(book, devices);
    const head = element("tr", "", ...["Player", "Today", "Left", "May pitch"].map((name) => make("th", { scope: "col" }, name)));
    const tools = row(field("Who is free on", this.#day), button("Print", () => print(), "narrow"));
    const table = element("table", "roster", element("thead", "", head), this.#rows);
    const help = element("p", "hint on-screen", "Tap a name to type a count or put one right.");
    root.append(element("h2", "", "Team"), this.#questions, element("div", "on-screen", tools), this.#free, table, this.#age, help);
  }

  get isOffered() {
    return Object.keys(this.#book.sources).length > 0;
  }

  draw() {
    this.#scoring.draw();
    const [book, { today, players }] = [this.#book, this.#book];
    this.#day.min = today;
    if (this.#day.value < today) this.#day.value = today;
    const lines = this.root.hidden ? [] : players.map((each) => line(each, today, this.#day.value, book.waiting));
    const free = lines.filter((each) => each.isFree).map((each) => each.name);
    setText(this.#free, `Free on ${dayText(this.#day.value, LONG_DAY)}: ${free.join(", ") || "nobody"}`);
    setText(this.#age, ageText(Math.min(...players.map(({ source }) => source.fetchedMs))));
    this.#showRows(lines);
    this.#showQuestions({ doubts: [...book.doubts], refused: book.waiting.filter((entry) => entry.refusal) });
  }

  #showRows = whenChanged(/** @param {ReturnType<typeof line>[]} lines */ (lines) => {
    const rows = lines.flatMap(({ id, name, isFree, cells, note, mayCount }) => {
      const who = mayCount ? button(name, () => this.#scoring.open(id)) : name;
      const figures = cells.map((cell) => element("td", "", String(cell)));
      const main = element("tr", isFree ? "free" : "barred", make("th", { scope: "row", dir: "auto" }, who), ...figures);
      return note ? [main, element("tr", "why-not", make("td", { colSpan: 4 }, note))] : [main];
    });
    this.#rows.replaceChildren(...rows);
  });

  #showQuestions = whenChanged(/** @param {{doubts: [string, {name: string, text: string}][], refused: Entry[]}} asked */ ({ doubts, refused }) => {
    const book = this.#book;
    /** @param {string} pair @param {boolean} isSame */
    const answer = (pair, isSame) => () => {
      book.answers[pair] = isSame;
      book.doubts.delete(pair);
      book.keep();
    };
    this.#questions.replaceChildren(
      ...doubts.map(([pair, { name, text }]) =>
        stack(banner({ title: `Is ${name} one child on both devices?`, text: `On one of them, ${text}.` }), row(button("One child", answer(pair, true)), button("Two children", answer(pair, false)))),
      ),
      ...refused.map((entry) => refusal(book, entry)),
    );
  });
}

/** @param {{row: TeamRow, source: Source, ids: string[]}} player @param {string} today @param {string} day @param {Entry[]} waiting */
function line({ row, source, ids }, today, day, waiting) {
  const unsent = waiting.filter((entry) => ids.includes(entry.player) || ids.includes(entry.other)).length;
  const isItsDay = day <= source.day;
  const mayPitch = isItsDay ? row.may_pitch : Boolean(row.free_from) && day >= row.free_from;
  const left = !mayPitch ? 0 : ((isItsDay ? row.pitches_left : row.limit_then) ?? "–");
  const when = mayPitch ? "✓ Yes" : row.free_from ? `✕ ${dayText(row.free_from, { weekday: "short" })}` : "✕ Not yet";
  const isPlain = mayPitch && row.age && !row.in_doubt;
  return {
    id: row.player_id,
    name: row.player,
    isFree: mayPitch && !unsent,
    cells: [source.day === today ? row.pitches_today : "–", unsent ? "?" : left, unsent ? "?" : when],
    note: unsent ? `Not known until a device has ${plural(unsent, "typed count")}.` : isPlain ? "" : row.reason,
    mayCount: source.mayCount,
  };
}

/** @param {number} fetchedMs */
function ageText(fetchedMs) {
  if (!Number.isFinite(fetchedMs)) return "There are no players yet.";
  const minutes = Math.floor((Date.now() - fetchedMs) / 60_000);
  const [count, unit] = minutes < 120 ? [minutes, "minute"] : minutes < 2880 ? [Math.floor(minutes / 60), "hour"] : [Math.floor(minutes / 1440), "day"];
  const when = new Date(fetchedMs).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  return `The oldest of these figures is from ${when}, ${minutes > 0 ? `${plural(count, unit)} ago` : "just now"}.`;
}

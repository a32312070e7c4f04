// The workload calendar: a row for each week, from the first with a throw.

import { addDays, dayText, mondays } from "../ui/dates.js";
import { element, make } from "../ui/dom.js";
import { WEEKDAYS } from "../ui/vocabulary.js";

const SHADES = 3;

/** @param {Day[]} days @param {string} last @param {string[]} restAhead */
export function calendar(days, last, restAhead) {
  /** @type {Day[]} */
  const ahead = restAhead.map((day) => ({ day, throws: 0, serves: 0, resting: true }));
  const byDay = new Map([...days, ...ahead].map((each) => [each.day, each]));
  const most = Math.max(1, ...days.map(swings));
  /** @param {string} monday */
  const week = (monday) => {
    const cells = WEEKDAYS.map((_, index) => addDays(monday, index)).map((day) => cell(byDay.get(day), day > last, most));
    return element("tr", "", make("th", { scope: "row" }, dayText(monday)), ...cells);
  };
  const head = element("tr", "", element("td", "later"), ...WEEKDAYS.map((name) => make("th", { scope: "col" }, name)));
  const rows = mondays([...byDay.keys()].sort()[0], restAhead.at(-1) ?? last).map(week);
  return element("table", "calendar", element("thead", "", head), element("tbody", "", ...rows));
}

/** @param {Day} day */
const swings = (day) => day.throws + day.serves;

/** @param {Day} day @param {boolean} isLater @param {number} most */
function cell(day, isLater, most) {
  if (!day) return element("td", isLater ? "later" : "");
  const [count, pitches] = [swings(day), day.toward_limit];
  const isOver = (day.limit && pitches >= day.limit) || (day.resting && pitches > 0);
  const kind = isOver ? "over" : day.resting ? "rest" : `shade-${Math.ceil((SHADES * count) / most)}`;
  const notes = [pitches > 0 && `${pitches}P`, day.resting && "rest"].filter(Boolean).map((text) => element("small", "", text));
  return element("td", kind, count ? `${count}${isOver ? "!" : ""}` : "", ...notes);
}

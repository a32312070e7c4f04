// A player's progress on one sheet, the same on the screen, on paper and in a shared file.

import { dayText, mondays } from "../ui/dates.js";
import { element, hint, make } from "../ui/dom.js";
import { movement, plural } from "../ui/words.js";
import { calendar } from "./calendar.js";
import { angleChart, shareChart } from "./charts.js";

/** @param {Progress} progress @param {boolean} isDemo */
export function sheet(progress, isDemo) {
  const { player, first, last, weeks, days, rehab } = progress;
  const all = mondays(first, last);
  const sections = [
    ...(progress.week && days.length ? [section("The last seven days", "", ...progress.week.map((line) => element("p", "", line)))] : []),
    ...(weeks.length ? [faults(progress, all), angles(progress, all)] : []),
    ...(days.length ? [workload(progress)] : []),
    ...(rehab.some((week) => Object.keys(week.exercises).length) ? [adherence(rehab, all)] : []),
  ];
  return element(
    "article",
    "sheet",
    element("h2", "", element("bdi", "", player)),
    hint(`${dayText(first, first.slice(0, 4) === last.slice(0, 4) ? {} : { year: "numeric" })} to ${dayText(last, { year: "numeric" })}`),
    element("p", "made-up", isDemo ? "Demo: all of this is made up." : ""),
    ...(sections.length ? sections : [element("p", "", "Nothing was recorded in these weeks. Throws and exercises will show here.")]),
    hint("armcoach gives technique cues and counts. It is not a medical device."),
  );
}

/** @param {string} title @param {string} about @param {...Child} children */
const section = (title, about, ...children) => element("section", "", element("h3", "", title), hint(about), ...children);
/** @param {HTMLElement} made */
const half = (made) => Object.assign(made, { className: "half" }); // two fit side by side on paper
/** @param {Child[]} children */
const charts = (children) => element("div", "charts", ...children);
/**
 * @template {{week: string}} Row
 * @param {string[]} all
 * @param {Row[]} rows
 * @param {(row: Row) => number} read
 * @returns {Series}
 */
const byWeek = (all, rows, read) => all.map((week) => [week, rows.filter((each) => each.week === week).map(read)[0] ?? null]);
/** @param {Series} points */
const hasAny = (points) => points.some(([, value]) => value !== null);

/** @param {Progress} progress @param {string[]} all */
function faults({ faults: named, weeks }, all) {
  const judged = plural(weeks.reduce((sum, week) => sum + week.throws, 0), "judged throw");
  const drawn = Object.entries(named).map(([code, { name }]) => shareChart(name, byWeek(all, weeks, (week) => week.faults[code]), "fault"));
  return section("Faults by week", `The share of throws with each fault, from ${judged}. Lower is better.`, charts(drawn));
}

/** @param {Progress} progress @param {string[]} all */
function angles({ angles: named, weeks }, all) {
  /** @type {[AngleAbout, Series][]} */
  const series = Object.entries(named).map(([key, angle]) => [angle, byWeek(all, weeks, (week) => week.angles[key])]);
  const drawn = series.filter(([angle, points]) => !angle.is_rough && hasAny(points)).map(([angle, points]) => angleChart(angle, points));
  return section("Angles by week", "Each week's middle value. The dashed line is the limit, and red lies beyond it.", charts(drawn));
}

/** @param {Progress} progress */
function workload({ days, last, trend, rest_ahead: restAhead = [] }) {
  const about = "Throws and serves each day. P marks the pitches held against the limit, and ! a day that reached it or broke a rest.";
  return half(section("Workload", about, calendar(days, last, restAhead), element("p", "", `Trend: ${trend}`)));
}

/** @param {Progress["rehab"]} rehab @param {string[]} all */
function adherence(rehab, all) {
  const percents = byWeek(all, rehab, (week) => week.percent);
  /** @param {"td" | "th"} tag @param {string[]} cells */
  const line = (tag, cells) => element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  // A name has a line of its own, since a phone has no room for it beside the figures.
  const rows = [...new Set(rehab.flatMap(({ exercises }) => Object.keys(exercises)))].flatMap((kind) => [
    element("tr", "", make("th", { colSpan: 6, scope: "rowgroup" }, movement(kind))),
    ...rehab.filter(({ exercises }) => Object.hasOwn(exercises, kind)).map(({ week, exercises }) => {
      const { due, done, sets, range_deg: deg, joint, hold_s: holdS, short_reps: short, worst_pain: pain } = exercises[kind];
      return line("td", [dayText(week), due ? `${done} of ${due}` : `${sets}`, deg == null ? "" : `${deg}°${joint ? "" : "*"}`, holdS >= 1 ? `${holdS} s` : "", `${short || ""}`, `${pain ?? ""}`]);
    }),
  ]);
  const table = element("table", "sets", element("thead", "", line("th", ["Week", "Sets", "Range", "Hold", "Short", "Pain"])), element("tbody", "", ...rows));
  const chart = hasAny(percents) ? [charts([shareChart("Plan done", percents, "good")])] : [];
  return half(section("Rehab", "Sets done against the plan that held then, the usual range and hold, the repetitions that fell short, and the worst pain from 0 to 10. A range with * is the forearm's, not the joint's.", ...chart, table));
}

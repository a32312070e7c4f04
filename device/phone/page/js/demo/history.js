// The demo's made-up past: a player who improves, pitches on Saturdays and mostly does their exercises.

import { addDays, mondayOf, mondays } from "../ui/dates.js";
import { ANGLES } from "../ui/vocabulary.js";

const WEEK = [0, 34, 0, 41, 0, 72, 0]; // throws on each day
const [GAME_DAY, GAME_PITCHES, REST_DAYS] = [5, 48, [6, 0]];
const PLAN = [
  { exercise: "abduction", sets: 2, reps: 10, days: ["mon", "wed", "fri"] },
  { exercise: "pendulum", sets: 1, reps: 20, days: ["mon", "wed", "fri"] },
];

/** @param {number} index */
const wobble = (index) => Math.sin(2.4 * index);

// By the command that each answers.
/** @param {DeviceEvent[]} throws @param {number} dailyLimit @returns {Record<string, (weeks: number) => object>} */
export function madeUpReplies(throws, dailyLimit) {
  const [good] = throws;
  const judged = Object.entries(ANGLES).filter(([, { fault }]) => fault);
  /** @param {string} code */
  const faultName = (code) => throws.find((each) => each.faults.includes(code))?.say.faults[0];
  const faults = judged.filter(([, { fault }]) => faultName(fault)).map(([angle, { fault }]) => [fault, { name: faultName(fault), angle }]);
  /** @param {[string, (typeof ANGLES)[string]]} each */
  const angle = ([key, { label, bound }]) => ({ name: label, limit: good.limits[key] ?? null, limit_is_most: bound === "max" });

  /** @param {string} monday @param {number} index @param {string[]} all */
  function week(monday, index, all) {
    const left = 1 - index / all.length; // of the way still to go
    const shares = faults.map(([code], order) => [code, Math.max(0, Math.round((60 * left) / (order + 1) + 5 * wobble(index + order)))]);
    const angles = Object.entries(good.angles).map(([key, deg]) => [key, deg + 2 * wobble(index) - (key === "release_elevation" ? 50 * left : 0)]);
    return { week: monday, throws: WEEK.reduce((sum, count) => sum + count), faults: Object.fromEntries(shares), angles: Object.fromEntries(angles) };
  }

  /** @param {string} monday @param {number} weekday @param {number} index */
  function day(monday, weekday, index) {
    const count = WEEK[weekday] && Math.round(WEEK[weekday] + 8 * wobble(index + weekday));
    const pitches = weekday === GAME_DAY ? GAME_PITCHES : 0;
    return { day: addDays(monday, weekday), throws: count, serves: 0, toward_limit: pitches, limit: dailyLimit, resting: REST_DAYS.includes(weekday) };
  }

  /** @param {string} monday @param {number} index */
  function rehab(monday, index) {
    const done = Math.round(5 + wobble(index));
    const exercises = { abduction: { due: 6, done, sets: done, range_deg: 120 + 6 * index }, pendulum: { due: 3, done: 3, sets: 3 } };
    return { week: monday, percent: Math.round((100 * (done + 3)) / 9), exercises };
  }

  /** @param {number} weeks */
  function progress(weeks) {
    const last = new Date().toISOString().slice(0, 10);
    const first = addDays(mondayOf(last), -7 * (weeks - 1));
    const all = mondays(first, last);
    const days = all.flatMap((monday, index) => WEEK.map((_, weekday) => day(monday, weekday, index)));
    return {
      first,
      last,
      faults: Object.fromEntries(faults),
      angles: Object.fromEntries(Object.entries(ANGLES).map((entry) => [entry[0], angle(entry)])),
      weeks: all.map(week),
      days: days.filter((each) => each.day <= last && (each.throws || each.resting)),
      trend: "steady",
      rehab: all.slice(-4).map(rehab),
    };
  }

  /** @param {[string, (typeof ANGLES)[string]]} entry */
  const limit = (entry) => ({ ...angle(entry), angle: entry[0], deg: good.limits[entry[0]], default_deg: good.limits[entry[0]] });
  return { progress, plan: () => ({ plan: PLAN, exercises: /** @type {string[]} */ ([]) }), limits: () => ({ limits: judged.map(limit) }) };
}

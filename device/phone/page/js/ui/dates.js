// Days as the device writes them, such as "2026-06-19". They are worked in UTC, so that no zone shifts one.

const DAY_MS = 86_400_000;

/** @param {string} day @param {number} count */
export const addDays = (day, count) => new Date(Date.parse(day) + count * DAY_MS).toISOString().slice(0, 10);
/** @param {string} day */
export const mondayOf = (day) => addDays(day, -((new Date(day).getUTCDay() + 6) % 7));

/** @param {string} first @param {string} last */
export function mondays(first, last) {
  const all = [];
  for (let day = mondayOf(first); day <= last; day = addDays(day, 7)) all.push(day);
  return all;
}

/** @param {string} day @param {Intl.DateTimeFormatOptions} more */
export function dayText(day, more = {}) {
  return new Date(day).toLocaleDateString([], { timeZone: "UTC", day: "numeric", month: "short", ...more });
}

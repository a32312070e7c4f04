// Wording that several views share.

/** @param {number} count @param {string} word */
export const plural = (count, word) => `${count} ${word}${count === 1 ? "" : "s"}`;
/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
/** @param {string} kind */
export const movement = (kind) => (kind === "other" ? "Other movement" : capital(kind.replaceAll("_", " ")));

/** @param {Status["battery"]} battery */
export function batteryText(battery) {
  return battery ? `Battery ${Math.round(battery.percent)}%${battery.charging ? ", charging" : ""}` : "";
}

/** @param {Status["teaching"]} each */
export function teachingText({ subject, what, done, of }) {
  if (subject === "counter") return `Teaching the counter: now ${what}. ${done} of ${of} made`;
  return what === "throw" ? `Teaching: ${done} of ${plural(of, "good throw")} made` : `Teaching ${movement(what).toLowerCase()}: do a set now. ${done} of ${plural(of, "rep")}`;
}

export const NO_PLAYER = "The player whom this phone could read has been deleted.";

/** @param {DeviceEvent} event */
export function atTime({ time, date_known }) {
  return date_known ? ` at ${new Date(time).toLocaleTimeString([], { timeStyle: "short" })}` : "";
}

// Wording that several views share.

export const plural = (count, word) => `${count} ${word}${count === 1 ? "" : "s"}`;
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const movement = (kind) => (kind === "other" ? "Other movement" : capital(kind.replaceAll("_", " ")));

export function batteryText(battery) {
  return battery ? `Battery ${Math.round(battery.percent)}%${battery.charging ? ", charging" : ""}` : "";
}

export function teachingText({ subject, what, done, of }) {
  if (subject === "counter") return `Teaching the counter: now ${what}. ${done} of ${of} made`;
  return what === "throw" ? `Teaching: ${done} of ${plural(of, "good throw")} made` : `Teaching ${movement(what).toLowerCase()}: do a set now. ${done} of ${plural(of, "rep")}`;
}

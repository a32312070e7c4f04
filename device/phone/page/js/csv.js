// Events as a file for a spreadsheet.

import { download } from "./save.js";
import { ANGLES, STEPS, faultNames, isStep, isThrow } from "./throws.js";

const BOM = "\uFEFF"; // without it, Excel misreads accents
const FORMULA = /^\s*[=+\-@＝＋－＠]/;

const MEASURED = [...Object.keys(ANGLES), "layback"];
const COLUMNS = [
  ["time", (event) => phoneTime(new Date(event.time))],
  ["date_known", (event) => event.date_known],
  ["player", (event) => event.player],
  ["seq", (event) => event.seq],
  ["type", (event) => event.type],
  ["kind", (event) => event.kind],
  ["count", (event) => event.count],
  ["faults", (event) => faultNames(event).join(", ")],
  ["cue", (event) => event.say?.cue],
  ...Object.keys(STEPS).map((name) => [name, (event) => event.steps?.find((s) => s.name === name)?.status]),
  ...MEASURED.map((name) => [`${name}_deg`, (event) => event.angles?.[name]]),
  ...["tempo_s", "peak_speed_dps", "clipped"].map((name) => [name, (event) => event[name]]),
  ["note", (event) => (isThrow(event) ? "" : [event.say?.title, ...(event.say?.lines ?? [])].join(" / "))],
  ...MEASURED.map((name) => [`${name}_uncertainty_deg`, (event) => event.uncertainty?.[name]]),
  ...["layback_against", "elbow_torque_nm", "elbow_torque_clipped"].map((name) => [name, (event) => event[name]]),
];

export function saveCsv(events, stem) {
  // A step's faults and angles would be counted again in its throw.
  const rows = events.filter((event) => !isStep(event)).map((event) => COLUMNS.map(([, read]) => cell(read(event))));
  const text = [COLUMNS.map(([name]) => name), ...rows].map((row) => `${row.join(",")}\r\n`).join("");
  download(new File([BOM, text], `${stem}-${phoneTime(new Date()).slice(0, 10)}.csv`, { type: "text/csv" }));
}

function cell(value) {
  if (typeof value !== "string") return value ?? "";
  // Where spreadsheets split at semicolons, one inside a name would start a new cell.
  const text = value.split(";").map((part) => (FORMULA.test(part) ? `'${part}` : part)).join(";");
  return `"${text.replaceAll('"', '""')}"`;
}

// Spreadsheets take a time as a date only when it has no zone.
function phoneTime(date) {
  const shifted = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 19).replace("T", " ");
}

// The events that the page holds, in the columns of the device's own spreadsheets.

import { download } from "../ui/save.js";
import { CSV_COLUMNS, CSV_FORMULA } from "../ui/vocabulary.js";
import { isStep } from "./throws.js";

const BOM = "\uFEFF"; // without it, Excel misreads accents

/** @param {DeviceEvent[]} events @param {string} stem */
export function saveCsv(events, stem) {
  const rows = events.filter((event) => !isStep(event)).map(cells);
  const text = [Object.keys(CSV_COLUMNS), ...rows].map((row) => `${row.join(",")}\r\n`).join("");
  download(new File([BOM, text], `${stem}-${new Date().toLocaleDateString("sv")}.csv`, { type: "text/csv" }));
}

/** @param {DeviceEvent} event */
function cells(event) {
  const text = [event.say?.title, ...(event.say?.lines ?? [])].join(" | ");
  /** @type {Record<string, any>} */
  const row = { ...event, time: event.time.slice(0, 19).replace("T", " "), text };
  return Object.values(CSV_COLUMNS).map((keys) => cell(keys.reduce((at, key) => at?.[key], row)));
}

/** @param {unknown} value */
function cell(value) {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "number") return value;
  const text = [value ?? ""].flat().join(" ").replace(new RegExp(CSV_FORMULA, "g"), "$1'");
  return `"${text.replaceAll('"', '""')}"`;
}

// What the page reads from a throw. The cues and the faults' names come from the device.

/** @type {Record<string, string>} */
export const SIGNS = { ok: "✓ OK", fault: "✕ Fault", unknown: "? Unsure", waiting: "…" };

/** @param {DeviceEvent} event */
export const isThrow = (event) => event.type === "throw";
/** @param {DeviceEvent} event */
export const isStep = (event) => event.type === "step";
/** @param {DeviceEvent} event */
export const isFaulty = (event) => isThrow(event) && event.faults.length > 0;
/** @param {DeviceEvent} event */
export const faultNames = (event) => Object.values(event.say?.faults ?? {});

// "68°, min 68°" would not read as a fault.
/** @param {number} value @param {number} limit */
export const degreesText = (value, limit) => `${value.toFixed(Math.round(value) === Math.round(limit) ? 1 : 0)}°`;

// The steps of the throw under way, the last one told last. Going back undoes the later ones.
/** @param {DeviceEvent[]} events */
export function stepsUnderWay(events) {
  const over = events.findLastIndex((event) => ["throw", "interrupted", "summary"].includes(event.type));
  /** @param {DeviceEvent[]} told @param {DeviceEvent} step */
  const add = (told, step) => [...told.filter((each) => each.step < step.step), step];
  return events.slice(over + 1).filter(isStep).reduce(add, []);
}

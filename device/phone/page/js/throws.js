// What the page reads from a throw. The cues and the faults' names come from the device.

export const STEPS = {
  wind_up: "Wind-up",
  stride: "Stride",
  cocking: "Cocking",
  acceleration: "Release",
  deceleration: "Slowing",
  follow_through: "Finish",
};

export const SIGNS = { ok: "✓ OK", fault: "✕ Fault", unknown: "? Unsure", waiting: "…" };

// `bound` says which side of its limit an angle must stay on, and `fault` what it is otherwise.
export const ANGLES = {
  stride_elevation: { label: "Arm lift, stride", bound: "max", fault: "inverted_w" },
  cocking_elevation: { label: "Arm lift, cocking", bound: "min", fault: "elbow_too_low" },
  cocking_flexion: { label: "Elbow bend", bound: "min", fault: "forearm_flyout" },
  release_elevation: { label: "Arm lift, release", bound: "min", fault: "elbow_not_high_enough" },
  finish_elevation: { label: "Arm lift, finish", bound: "max", fault: "no_follow_through" },
  arm_slot: { label: "Arm slot" },
};

export const isThrow = (event) => event.type === "throw";
export const isStep = (event) => event.type === "step";
export const isFaulty = (event) => isThrow(event) && event.faults.length > 0;
export const faultNames = (event) => Object.values(event.say?.faults ?? {});

// "68°, min 68°" would not read as a fault.
export const degreesText = (value, limit) => `${value.toFixed(Math.round(value) === Math.round(limit) ? 1 : 0)}°`;

// The steps of the throw under way, the last one told last. Going back undoes the later ones.
export function stepsUnderWay(events) {
  const over = events.findLastIndex((event) => ["throw", "interrupted", "summary"].includes(event.type));
  const add = (told, step) => [...told.filter((each) => each.step < step.step), step];
  return events.slice(over + 1).filter(isStep).reduce(add, []);
}

// Pairs of a fault's name and the number of throws that had it, commonest first.
export function recurringFaults(throws) {
  const counts = new Map();
  for (const name of throws.flatMap(faultNames)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
}

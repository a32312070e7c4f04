// What the page keeps between visits: its own few choices, and the team's counts.

// Storage throws where the browser blocks site data; the choice then lasts for this visit.
/** @param {string} name */
export function recall(name) {
  try {
    return localStorage.getItem(`armcoach.${name}`);
  } catch {
    return null;
  }
}

/** @param {string} name @param {string | boolean} value */
export function remember(name, value) {
  try {
    localStorage.setItem(`armcoach.${name}`, String(value));
  } catch (error) {
    console.warn(error);
  }
}

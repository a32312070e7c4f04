// Keeps the page in front and the screen on, since a locked phone may stop the page.

import { openDialog } from "./dialog.js";
import { element, make } from "./dom.js";

// A black screen that ignores touches.
export async function enterPocket() {
  await document.documentElement.requestFullscreen?.().catch(() => {}); // or a pocket could touch the address bar
  const slider = make("input", { type: "range", value: 0, step: 10, ariaLabel: "Slide to leave" });
  const text = "Do not lock the phone. Cues keep coming while this is on the screen.";
  const words = [element("h2", "", "Pocket mode"), element("p", "", text), element("p", "", "Slide to leave")];
  const dialog = openDialog("Pocket mode", "pocket", ...words, slider);
  dialog.addEventListener("close", () => document.fullscreenElement && document.exitFullscreen());
  // A touch at the far end jumps there at once, whereas a slide passes through the middle.
  let slid = false;
  slider.oninput = () => (slid ||= slider.valueAsNumber > 20 && slider.valueAsNumber < 80);
  slider.onchange = () => {
    if (slid && slider.value === "100") dialog.close();
    [slider.value, slid] = ["0", false];
  };
}

let wanted = false;
/** @type {Promise<WakeLockSentinel | void>} */
let lock = null;

/** @param {boolean} on */
export function keepAwake(on) {
  wanted = on;
  lock?.then((held) => held && held.release());
  // A phone that saves battery may refuse, and the page works all the same.
  lock = on && !document.hidden ? navigator.wakeLock?.request("screen").catch(() => {}) : null;
}

// The browser drops the lock whenever the page is hidden.
document.addEventListener("visibilitychange", () => keepAwake(wanted));

// A black screen that ignores touches. The page stays in front, so the browser does not stop it.

import { openDialog } from "./dialog.js";
import { element, make } from "./dom.js";

export async function enterPocket() {
  await document.documentElement.requestFullscreen?.().catch(() => {}); // or a pocket could touch the address bar
  const slider = make("input", { type: "range", value: 0, step: 10, ariaLabel: "Slide to leave" });
  const text = "Do not lock the phone. Cues keep coming while this is on the screen.";
  const words = [element("h2", "", "Pocket mode"), element("p", "", text), element("p", "", "Slide to leave")];
  const dialog = openDialog("Pocket mode", "pocket", ...words, slider);
  dialog.addEventListener("close", () => document.fullscreenElement && document.exitFullscreen());
  // A touch at the far end jumps there at once, whereas a slide passes through the middle.
  let slid = false;
  slider.oninput = () => (slid ||= slider.value > 20 && slider.value < 80);
  slider.onchange = () => {
    if (slid && slider.value === "100") dialog.close();
    [slider.value, slid] = [0, false];
  };
}

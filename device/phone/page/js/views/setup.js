// First use, and adding a player: the profile, and then how to wear the device.

import { button, form } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { element, make, setText } from "../ui/dom.js";
import { Profile } from "./profile.js";
import { wearGuide } from "./wearing.js";

const GAME_NOTE = "Unless the device was set up to count every throw, pitch limits count only in a game. When one starts, tick “In a game” on the Today tab.";

/** @param {Device} device @param {{isFirst: boolean}} options */
export function openSetup(device, { isFirst }) {
  const profile = new Profile();
  profile.show(isFirst ? { ...device.status, player: null } : {}, ({ key, basic }) => !device.isOlder || basic || key === "player");

  async function save() {
    if (isFirst && !device.status.needs_setup) {
      isFirst = false;
      setText(dialog.querySelector("h2"), "Add a player");
      throw new Error(`Another phone has set ${device.status.player} up meanwhile. Tap Next to add this player too.`);
    }
    if (!(await profile.save(device, isFirst ? "first" : "new"))) return;
    const heading = make("h2", { tabIndex: -1 }, "Put it on");
    const done = button("Done", () => dialog.close(), "primary");
    dialog.replaceChildren(step(2), heading, ...wearGuide(device.status.arm), element("p", "note", GAME_NOTE), done);
    heading.focus();
    dialog.scrollTo(0, 0);
  }

  const title = isFirst ? "Who will wear it?" : "Add a player";
  const leave = button(isFirst ? "Not now" : "Cancel", () => dialog.close());
  const dialog = openDialog(title, "setup", step(1), element("h2", "", title), form(profile.parts, "Next", save, "Saving…"), leave);
}

/** @param {number} count */
const step = (count) => element("p", "hint", `Step ${count} of 2`);

// First use, and adding a player: the profile, and then how to wear the device.

import { button, form } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { element, make } from "../ui/dom.js";
import { Profile } from "./profile.js";
import { wearGuide } from "./wearing.js";

const GAME_NOTE = "Unless the device was set up to count every throw, pitch limits count only in a game. When one starts, tick “In a game” on the Today tab.";

/** @param {Device} device @param {{isFirst: boolean}} options */
export function openSetup(device, { isFirst }) {
  const profile = new Profile();
  profile.show(isFirst ? { ...device.status, player: null } : {}, ({ key, basic }) => !device.isOlder || basic || key === "player");
  const before = device.status.players;

  // A blank device's one profile is renamed. So is a new one, if a refusal brings the user back to it.
  /** @param {string} key @param {any} name */
  function lineFor(key, name) {
    if (key !== "player") return null;
    if (isFirst) return `name ${name}`;
    if (before.some((other) => other.toLowerCase() === name.toLowerCase())) throw new Error("There is a player of that name already.");
    return before.includes(device.status.player) || device.isOlder ? `player ${name}` : null;
  }

  async function save() {
    if (!(await profile.save(device, lineFor))) return;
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

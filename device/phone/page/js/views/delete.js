// Deleting a player and all their data.

import { action, playerChoice } from "../ui/controls.js";
import { confirmed } from "../ui/dialog.js";
import { hint } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";

const WARNING = "Their profile, history, plan and recordings are removed from the device. This cannot be undone.";

/** @type {View} */
export const deletion = {
  name: "deletion",
  title: "Delete a player",
  isOffered: forRole("owner"),
  build(device) {
    const whose = playerChoice("Player to delete");
    async function remove() {
      const name = whose.select.value;
      await confirmed(`Delete ${name}?`, WARNING, "Delete for good");
      await device.ask(`delete ${name}`, "status", { fits: (status) => !status.players.includes(name) });
      device.forget(name);
      return `Deleted ${name}`;
    }
    const advice = hint("To keep a copy, first save their export under Progress.");
    /** @param {Status} status */
    function draw(status) {
      whose.draw(status);
      whose.root.hidden = false; // even a lone player must be named here
    }
    return { parts: [advice, whose.root, action("Delete…", remove, { className: "danger" })], draw };
  },
};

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
  outlastsPlayers: true,
  isOffered: forRole("owner"),
  build(device) {
    const whose = playerChoice("Player to delete");
    async function remove() {
      const name = whose.select.value;
      const { player, players } = device.status;
      const successor = name === player && players.find((other) => other !== name);
      const idNow = () => device.status.player_ids?.[device.status.players.indexOf(name)];
      const id = idNow();
      await confirmed(`Delete ${name}?`, WARNING + (successor ? ` Throws then count for ${successor}.` : ""), "Delete for good");
      if (idNow() !== id) throw new Error("Another phone has changed the names meanwhile, so nobody was deleted.");
      await device.ask(`delete ${name}`, "status", { fits: (status) => !status.players.includes(name) || status.needs_setup });
      return successor ? `Deleted. Throws now count for ${successor}.` : "Deleted";
    }
    const advice = hint("To keep a copy, first save their export under Progress.");
    /** @param {Status} status */
    function draw(status) {
      whose.follow(status);
      whose.root.hidden = false; // even a lone player must be named here
    }
    return { parts: [advice, whose.root, action("Delete…", remove, { className: "danger" })], draw };
  },
};

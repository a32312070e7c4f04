// The paired phones, and what each may do.

import { Outcome, action, choice, field } from "../ui/controls.js";
import { confirmed } from "../ui/dialog.js";
import { element, hint } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";

/** @type {View} */
export const phones = {
  name: "phones",
  title: "Phones",
  isOffered: forRole("owner"),
  build(device) {
    const list = element("ul", "items");
    /** @param {string} line */
    const ask = async (line) => list.replaceChildren(...(await device.ask(line, "phones")).phones.map(item));

    /** @param {Replies["phones"]["phones"][0]} each */
    function item({ address, name, role, player, this: isThis }) {
      const made = element("li", "", element("b", "", name || address), hint(name && name !== address ? address : ""));
      if (role === "owner") made.append(element("p", "", isThis ? "This phone, the owner" : "An owner"));
      if (isThis) return made;

      const now = role === "reader" ? `read ${player}` : "all";
      const readable = [...new Set([...device.status.players, ...(player ? [player] : [])])];
      const rights = choice([["all", "Coach every player"], ...readable.map((each) => [`read ${each}`, `Only read ${each}`])], now);
      const outcome = new Outcome();
      rights.onchange = async () => {
        if (!(await outcome.of(() => ask(`allow ${address} ${rights.value}`)))) rights.value = now;
      };
      const unpair = action("Unpair", async () => {
        await confirmed(`Unpair ${name || address}?`, "It loses its access until it is paired again on the device.", "Unpair it");
        await ask(`forget ${address}`);
      });
      made.append(field("It may", rights), outcome.root, unpair);
      return made;
    }

    const about = hint("To add a phone, press SELECT on the device and choose Pair a phone. A phone that has the push link gets every player’s messages, until you turn push off and on again.");
    return { parts: [list, about], load: () => ask("phones") };
  },
};

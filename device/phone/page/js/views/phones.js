// The paired phones, and what each may do.

import { Outcome, action, choice, field, stack, whenChanged } from "../ui/controls.js";
import { confirmed } from "../ui/dialog.js";
import { element, hint, setText } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";

/** @type {View} */
export const phones = {
  name: "phones",
  title: "Phones",
  isOffered: forRole("owner"),
  build(device) {
    const list = element("ul", "items");
    const warning = element("p", "banner");
    async function renew() {
      await device.ask("push renew", "push");
      setText(warning, "");
      return "The old link is dead. Find the new one under Push, and subscribe to it again.";
    }
    const renewing = action("Make a new push link", renew);
    const renewButton = renewing.querySelector("button");
    /** @param {string} line */
    const ask = async (line) => {
      setText(warning, (await device.ask(line, "phones")).warning ?? "");
      warning.scrollIntoView({ block: "nearest" });
    };

    /** @param {Replies["phones"]["phones"][0]} each */
    function item({ address, name, role, player, this: isThis }) {
      const made = element("li", "", element("b", "", name || address), hint(name && name !== address ? address : ""));
      if (role === "owner") made.append(element("p", "", isThis ? "This phone, the owner" : "An owner"));
      if (isThis) return made;

      const now = role === "reader" ? `read ${player}` : "all";
      const readable = [...new Set([...device.status.players, ...(role === "reader" ? [player] : [])])];
      const choices = readable.map((each) => [`read ${each}`, each ? `Only read ${each}` : "Read nothing: its player was deleted"]);
      const rights = choice([["all", "Coach every player"], ...choices], now);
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

    const about = hint("To add a phone, press SELECT on the device and choose Pair a phone.");
    const show = whenChanged(/** @param {[Replies["phones"], string[]]} shown */ ([reply]) => list.replaceChildren(...(reply?.phones ?? []).map(item)));
    /** @param {Status} status @param {Replies["phones"]} reply */
    function draw(status, reply) {
      show([reply, status.players]);
      renewButton.hidden = !warning.textContent;
    }
    return { parts: [stack(warning, renewing), list, about], draw, question: () => ["phones", "phones"] };
  },
};

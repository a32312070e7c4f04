// The Wi-Fi network that push uses.

import { action, button, field, form, input, stack, tick } from "../ui/controls.js";
import { confirmed } from "../ui/dialog.js";
import { element, hint, setText } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";

const JOIN_MS = 300_000;

/** @type {View} */
export const wifi = {
  name: "wifi",
  title: "Wi-Fi",
  isOffered: forRole("coach"),
  build(device) {
    const state = element("p", "level");
    const verbatim = { autocapitalize: "none", spellcheck: false };
    const [ssid, password] = [input({ required: true, ...verbatim }), input({ type: "password", ...verbatim })];
    const reveal = input({ type: "checkbox", onchange: () => (password.type = reveal.checked ? "text" : "password") });

    /** @param {string} line */
    const ask = (line) => device.ask(line, "wifi", { patienceMs: JOIN_MS });

    function join() {
      const line = `wifi ${JSON.stringify({ ssid: ssid.value, password: password.value })}`;
      password.value = "";
      return ask(line);
    }

    const found = stack();
    const look = action("Look for networks", async () => {
      const { in_range: names } = await ask("wifi scan");
      found.replaceChildren(...names.map((name) => button(name, () => {
        ssid.value = name;
        found.replaceChildren();
        password.focus();
      })));
      return names.length ? "" : "None is in range. The device sees only 2.4 GHz networks.";
    }, { busyText: "Looking…" });

    const joining = form([field("Network name", ssid), field("Password", password), tick("Show it", reveal)], "Join", join, "Joining. This can take a minute…");
    const forget = action("Forget the network", async () => {
      await confirmed("Forget the network?", "Push messages wait until the device has one again.", "Forget");
      await ask("wifi forget");
    });
    const notOwner = hint("Only the owner's phone can change it.");
    /** @param {Status} _ @param {Replies["wifi"]} reply */
    function draw(_, reply) {
      setText(state, reply ? (reply.network === null ? "Not on a network" : `On ${reply.network}`) : "");
      notOwner.hidden = device.may("owner");
      joining.hidden = forget.hidden = !device.may("owner");
      look.hidden = joining.hidden || !device.status?.version;
    }
    const about = hint("Only push needs Wi-Fi. A phone's hotspot will do, on 2.4 GHz. This page does not keep the password.");
    return { parts: [state, about, notOwner, look, found, joining, forget], draw, question: () => ["wifi", "wifi", { patienceMs: JOIN_MS }] };
  },
};

// Who wears the device, and their profile.

import { Outcome, button, choice, field, form, offer } from "../ui/controls.js";
import { element } from "../ui/dom.js";
import { Profile } from "./profile.js";
import { openSetup } from "./setup.js";

/** @type {View} */
export const player = {
  name: "player",
  title: "Player",
  startsOpen: true,
  isWearers: true,
  isOffered: (device) => device.may("coach"),
  build(device, { theirs }) {
    const [wearer, switching, profile] = [choice(), new Outcome(), new Profile()];
    /** @type {string} */
    let shown = null;
    let isBusy = false;

    // A throw must not wipe what is being typed, so the fields are filled only when the profile changes.
    /** @param {Status} status */
    function draw(status) {
      if (isBusy) return;
      offer(wearer, [...new Set([...status.players, status.player])], status.player);
      if (shown === fingerprint(status)) return;
      profile.show(status, ({ basic }) => basic || !device.isOlder);
      shown = fingerprint(status);
    }

    /** @param {Status} status */
    const fingerprint = (status) => JSON.stringify(profile.keys.map((key) => status[key]));

    wearer.onchange = async () => {
      isBusy = true;
      await switching.of(() => device.change(`player ${wearer.value}`, { player: wearer.value }));
      isBusy = false;
      draw(device.status);
    };

    async function save() {
      isBusy = true;
      const saved = await profile.save(device, "", theirs).finally(() => (isBusy = false));
      shown = saved ? null : fingerprint(device.status); // a refused value stays, to be put right
      draw(device.status);
      return saved ? "Saved" : "";
    }

    const add = button("Add a player", () => openSetup(device, { isFirst: Boolean(device.status.needs_setup) }));
    const details = form(profile.parts, "Save", save, "Saving…");
    return { parts: [field("Who is wearing it", wearer), switching.root, add, element("h3", "", "Profile"), details], draw };
  },
};

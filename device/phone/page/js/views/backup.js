// A backup of the whole device, and merging a backup or a player's export in.

import { fetchFile, sendFile } from "../link/transfer.js";
import { Outcome, button, field, input, once } from "../ui/controls.js";
import { chosen } from "../ui/dialog.js";
import { hint, make } from "../ui/dom.js";
import { download } from "../ui/save.js";

const MERGE_MS = 1_800_000;

/** @type {View} */
export const backup = {
  name: "backup",
  title: "Backup and merge",
  outlastsPlayers: true,
  isOffered: (device) => device.may("owner") && Boolean(device.status.counts_teams),
  build(device, { signal }) {
    const [outcome, bar] = [new Outcome(), make("progress", { ariaLabel: "Transfer", hidden: true })];
    /** @param {number} value @param {number} max */
    const showProgress = (value, max) => Object.assign(bar, { hidden: false, max: max || 1, value });
    /** @param {() => Promise<string>} work */
    const run = (work) => outcome.of(() => work().finally(() => (bar.hidden = true)), "Keep this page open…");

    async function save() {
      const { file } = await fetchFile(device, "backup", showProgress, signal);
      download(file);
      return `Saved ${file.name}`;
    }

    /** @param {File} file */
    async function merge(file) {
      await sendFile(device, file, showProgress);
      /** @type {string[]} */
      const answers = [];
      for (;;) {
        const { doubt, lines } = await device.ask(`merge ${answers.join(" ")}`, "merge", { patienceMs: MERGE_MS });
        if (lines) return lines.join(" ");
        answers.push(await chosen("Is it the same child?", `On this device, ${doubt}.`, { same: "One child", apart: "Two children" }));
      }
    }

    const picker = input({ type: "file", accept: ".zip" });
    picker.onchange = () => picker.files.length && run(() => merge(picker.files[0]).finally(() => (picker.value = "")));
    const saving = button("Save a backup", () => once(saving, () => run(save)), "primary");
    const about = hint("A backup holds every player, without raw recordings. Merging adds what is new and removes nothing, so it also restores a backup.");
    return { parts: [about, saving, field("Merge a backup or an export", picker), bar, outcome.root] };
  },
};

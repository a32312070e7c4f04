// Any day's spreadsheet, and a player's export.

import { fetchFile } from "../link/transfer.js";
import { Outcome, button, choice, field, input, offer, playerChoice, row, stack } from "../ui/controls.js";
import { dayText } from "../ui/dates.js";
import { element, hint, make, setText } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";
import { download } from "../ui/save.js";
import { plural } from "../ui/words.js";

const LINK_BYTES_PER_S = 2500 * 0.75; // base64 takes a quarter

/** @type {View} */
export const files = {
  name: "files",
  title: "Spreadsheets and export",
  followsEvents: true,
  isOffered: (device) => forRole("reader")(device) && Boolean(device.status.player) && !device.link.isDemo,
  build(device, { signal, redraw }) {
    const outcome = new Outcome();
    const whose = playerChoice("Whose files", redraw);
    const [day, none] = [choice(), element("p", "", "No day has anything stored yet.")];
    const [bar, count] = [make("progress", { ariaLabel: "Download" }), hint("")];
    /** @type {AbortController} */
    let stopper;

    /** @param {number} gotBytes @param {number} allBytes */
    function showProgress(gotBytes, allBytes) {
      Object.assign(bar, { max: allBytes || 1, value: gotBytes });
      const leftS = Math.ceil((allBytes - gotBytes) / LINK_BYTES_PER_S);
      const left = leftS > 90 ? plural(Math.round(leftS / 60), "minute") : plural(leftS, "second");
      setText(count, `${Math.floor(gotBytes / 1000)} of ${Math.ceil(allBytes / 1000)} kB, about ${left} left. Keep this page open.`);
    }

    /** @param {string} line */
    async function save(line) {
      stopper = new AbortController();
      bar.removeAttribute("value");
      setText(count, "The device is packing the file…");
      [choices.hidden, busy.hidden] = [true, false];
      await outcome.of(async () => {
        const { file, leftOut } = await fetchFile(device, line, showProgress, AbortSignal.any([stopper.signal, signal]));
        download(file);
        return `Saved ${file.name}${leftOut ? `, without ${plural(leftOut, "raw recording")}` : ""}`;
      });
      [choices.hidden, busy.hidden] = [false, true];
    }

    /** @param {Status} _ @param {Replies["days"]} reply */
    function draw(_, reply) {
      const days = reply?.days ?? [];
      /** @param {string} date @param {number} events */
      const label = (date, events) => `${dayText(date, { weekday: "short", year: "numeric" })} (${plural(events, "event")})`;
      offer(day, days.map(([date, events]) => [date, label(date, events)]));
      [oneDay.hidden, none.hidden] = [!days.length, !reply || days.length > 0];
      reps.hidden = !days.length || !device.status.counts_teams;
    }

    const oneDay = stack(field("Day", day), button("Save the day's CSV", () => save(`csv ${day.value} ${whose.select.value}`), "primary"));
    const about = hint("The export is a zip file with the profile and every event.");
    const [from, until] = [input({ type: "date" }), input({ type: "date" })];
    const saveReps = () => save(`reps ${from.value || "2000-01-01"} ${until.value || day.options[0].value} ${whose.select.value}`);
    const reps = stack(row(field("Exercises from", from), field("Until", until)), button("Save every repetition", saveReps));
    const choices = stack(whose.root, none, oneDay, reps, about, button("Save the export", () => save(`export ${whose.select.value}`)));
    const busy = stack(bar, count, button("Cancel", () => stopper.abort()));
    busy.hidden = none.hidden = oneDay.hidden = true;
    return { parts: [choices, busy, outcome.root], draw, question: (status) => [`days ${whose.follow(status)}`, "days"] };
  },
};

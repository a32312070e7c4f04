// The progress sheet, with what chooses, prints and shares it.

import { sheet } from "../sheet/sheet.js";
import { Outcome, button, choice, field, playerChoice, row, whenChanged } from "../ui/controls.js";
import { element, hint, make } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";
import { share } from "../ui/save.js";

const SPANS = [[4, "4 weeks"], [8, "8 weeks"], [13, "3 months"], [26, "6 months"], [52, "A year"]];
const STYLES = ["base.css", "sheet.css"];

/** @type {View} */
export const progress = {
  name: "progress",
  title: "Progress",
  startsOpen: true,
  worksAway: true, // what has come can still be printed
  followsEvents: true,
  isOffered: (device) => forRole("reader")(device) && Boolean(device.status.player),
  build(device, { redraw }) {
    const [outcome, holder] = [new Outcome(), element("div", "holder")];
    const whose = playerChoice("Whose progress", redraw);
    const span = Object.assign(choice(SPANS, 8), { onchange: redraw });
    /** @type {Progress} */
    let shown;

    const show = whenChanged(/** @param {[Progress, boolean]} state */ ([reply, isAway]) => {
      shown = reply;
      holder.replaceChildren(reply ? sheet(reply, device.link.isDemo) : hint(isAway ? "This sheet comes when the device is in reach." : ""));
      tools.hidden = !reply;
    });
    /** @param {Status} _ @param {Progress} reply */
    const draw = (_, reply) => show([reply, !reply && device.state !== "live"]);
    /** @param {Status} status @returns {Question} */
    const question = (status) => [`progress ${span.value} ${whose.follow(status)}`, "progress"];

    async function send() {
      const title = `${shown.player}: progress`;
      const name = shown.file_name ?? `armcoach-${device.link.isDemo ? "demo" : "progress"}-${shown.last}.html`;
      return share(new File([await standalone(holder.firstElementChild, title)], name, { type: "text/html" }), title);
    }

    const tools = row(button("Print", () => print()), button("Share", () => outcome.of(send)));
    tools.hidden = true;
    return { parts: [row(whose.root, field("Period", span)), tools, outcome.root, holder], draw, question };
  },
};

// One file with no scripts, which needs nothing else to be read.
/** @param {Element} content @param {string} title */
async function standalone(content, title) {
  const styles = await Promise.all(STYLES.map(async (file) => (await fetch(file)).text()));
  const meta = '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">';
  const head = `${meta}${make("title", {}, title).outerHTML}<style>${styles.join("")}</style>`;
  return `<!doctype html><html lang="en"><head>${head}</head><body>${content.outerHTML}</body></html>`;
}

// Push: notifications that reach a locked phone through an ntfy server.

import { Outcome, action, field, form, input, stack, tick, whenChanged } from "../ui/controls.js";
import { confirmed } from "../ui/dialog.js";
import { element, hint, make, setText, svg } from "../ui/dom.js";
import { forRole } from "../ui/panel.js";

/** @type {Record<string, string>} */
const KINDS = { faults: "Faults", workload: "Workload warnings", summary: "The practice summary" };
const [TEST_LOOKS, TEST_LOOK_MS] = [30, 500];
const QUIET_ZONE = 4; // modules of white that a scanner needs around the code

/** @type {View} */
export const push = {
  name: "push",
  title: "Push to a locked phone",
  isOffered: forRole("coach"),
  build(device) {
    const [state, trouble, code] = [element("p", "level"), element("p", "banner"), element("div", "qr")];
    const link = make("a", { target: "_blank", rel: "noreferrer" });
    const inApp = make("a", {}, "Open in the ntfy app (Android)");
    const server = input({ type: "url", required: true });
    const boxes = Object.keys(KINDS).map((kind) => input({ type: "checkbox", value: kind }));
    const choosing = new Outcome();
    /** @type {Push} */
    let shown;

    const showCode = whenChanged(/** @param {string[]} rows */ (rows) => code.replaceChildren(...(rows ? [qrCode(rows)] : [])));

    /** @param {Push} reply */
    function show(reply) {
      if (reply.server !== shown?.server) server.value = reply.server;
      shown = reply;
      setText(state, reply.on ? "Push is on" : "Push is off");
      setText(trouble, [reply.failure, reply.failure && reply.waiting && "Messages are waiting."].filter(Boolean).join(" "));
      [whileOn.hidden, whileOff.hidden, settings.hidden] = [!reply.on, reply.on, false];
      boxes.forEach((box) => (box.checked = reply.kinds.includes(box.value)));
      setText(link, reply.link ?? "");
      if (/^(https?|ntfy):/.test(reply.link)) link.href = reply.link;
      else link.removeAttribute("href");
      Object.assign(inApp, { hidden: !reply.app_link?.startsWith("ntfy:"), href: reply.app_link ?? "" });
      showCode(reply.qr);
    }

    /** @param {string} words */
    const ask = async (words) => show(await device.ask(`push ${words}`, "push"));

    // To the server that the field shows, whether or not it has been saved.
    async function turnOn() {
      if (!server.reportValidity()) return;
      if (server.value === shown.server) await ask("on");
      else if (device.status.player_id) await ask(`on ${server.value}`);
      else await ask(`server ${server.value}`).then(() => ask("on"));
    }

    async function useServer() {
      await ask(`server ${server.value}`);
      return "Saved";
    }

    // The device answers before it has reached the server, so ask until it knows.
    async function test() {
      await ask("test");
      // An older device says only whether anything at all is waiting.
      const outcome = () => shown.test ?? (shown.failure ? "failed" : shown.waiting ? "waiting" : "sent");
      for (let looks = 0; outcome() === "waiting" && looks < TEST_LOOKS; looks++) {
        await new Promise((wake) => setTimeout(wake, TEST_LOOK_MS));
        show(await device.read("push", "push"));
      }
      if (outcome() !== "sent") throw new Error(`Not sent yet. ${shown.failure ?? "The device keeps trying."}`);
      return "The server has it. Look for it in the ntfy app.";
    }

    const kinds = element("fieldset", "", element("legend", "", "What to send"), ...boxes.map((box) => tick(KINDS[box.value], box)));
    kinds.onchange = async () => {
      const chosen = boxes.filter((box) => box.checked).map((box) => box.value);
      kinds.disabled = true;
      await choosing.of(() => (chosen.length ? ask(`kinds ${chosen.join(" ")}`) : Promise.reject(new Error("Keep one, or turn push off."))));
      kinds.disabled = false;
      show(shown);
    };

    async function copyTopic() {
      await navigator.clipboard.writeText(shown.link.split("/").at(-1));
      return "Copied. Paste it in the ntfy app.";
    }

    async function turnOff() {
      await confirmed("Turn push off?", "Turning it on again makes a new link, which every phone must subscribe to afresh.", "Turn off");
      await ask("off");
    }

    const whileOff = stack(
      hint("Push needs the free ntfy app on the phone, and Wi-Fi on the device. A first name or number and the cue go to the server below."),
      action("Turn push on", turnOn, { className: "primary" }),
    );
    const whileOn = stack(
      hint("In the ntfy app, subscribe to the topic at the end of this link. Another Android phone can scan the code. On Android, turn on instant delivery in the app. Whoever has it can read the messages."),
      link,
      inApp,
      action("Copy the topic", copyTopic),
      code,
      action("Send a test message", test, { className: "primary", busyText: "Sending…" }),
      action("Turn push off", turnOff),
    );
    const settings = stack(kinds, choosing.root, form([field("Server", server)], "Use this server", useServer));
    const showNew = whenChanged(show);
    whileOn.hidden = whileOff.hidden = settings.hidden = true;
    return { parts: [state, trouble, whileOff, whileOn, settings], draw: (_, reply) => reply && showNew(reply), question: () => ["push", "push"] };
  },
};

/** @param {string[]} rows */
function qrCode(rows) {
  const side = rows.length + 2 * QUIET_ZONE;
  const squares = rows.flatMap((row, y) => [...row].map((bit, x) => (bit === "1" ? `M${x + QUIET_ZONE} ${y + QUIET_ZONE}h1v1h-1z` : "")));
  return svg("svg", { viewBox: `0 0 ${side} ${side}`, role: "img", "aria-label": "The link as a QR code" }, svg("path", { d: squares.join("") }));
}

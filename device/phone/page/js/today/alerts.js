// System notifications and the spoken cue.

import { recall, remember } from "../ui/storage.js";
import { plural } from "../ui/words.js";
import { faultNames, isFaulty } from "./throws.js";

const PAUSED_TAG = "paused";

export class Alerts {
  #notifyBox;
  #speakBox;
  /** @type {ServiceWorkerRegistration} */
  #worker;

  /** @param {HTMLInputElement} notifyBox @param {HTMLInputElement} speakBox @param {(text: string) => void} tell */
  constructor(notifyBox, speakBox, tell) {
    this.#notifyBox = notifyBox;
    this.#speakBox = speakBox;
    navigator.serviceWorker?.ready.then((worker) => (this.#worker = worker));
    notifyBox.checked = window.Notification?.permission === "granted" && recall("notify") !== "false";
    notifyBox.onchange = async () => {
      if (notifyBox.checked && (await window.Notification?.requestPermission()) !== "granted") {
        notifyBox.checked = false;
        tell("This browser does not allow notifications here. Look in its settings for this site.");
      }
      remember("notify", notifyBox.checked);
    };
    speakBox.parentElement.hidden = !window.speechSynthesis;
    speakBox.checked = recall("speak") === "true";
    speakBox.onchange = () => {
      remember("speak", speakBox.checked);
      this.#speak("Cues will be spoken"); // iOS stays mute until speech has followed a tap
    };
  }

  /** @param {Link} link @param {DeviceEvent} event @param {boolean} amongSeveral */
  event(link, event, amongSeveral) {
    const who = amongSeveral ? `${event.player}: ` : "";
    if (event.type === "workload") {
      this.#workload(link, event);
      this.#speak(who + event.title);
    } else if (event.type === "warning" && event.code?.includes("battery")) {
      this.#notify(link, "battery", `${event.player}: ${event.title}`, event.text);
    } else if (event.type === "focus") {
      this.#speak(who + event.say.title);
    } else if (isFaulty(event)) {
      const body = `${event.say.title}: ${faultNames(event).join(", ")}`;
      this.#notify(link, "fault", `${event.player}: ${event.say.cue}`, body);
      // A cue that waits its turn would be heard after the wrong throw.
      if (!window.speechSynthesis?.pending) this.#speak(who + event.say.cue);
    }
  }

  // However long the absence: one notification for its faults, and one for each player's workload.
  /** @param {Link} link @param {DeviceEvent[]} events */
  missed(link, events) {
    const faulty = events.filter(isFaulty);
    if (faulty.length) {
      const players = [...new Set(faulty.map((event) => event.player))].join(", ");
      const title = `${players}: ${plural(faulty.length, "faulty throw")} while out of reach`;
      this.#notify(link, "fault", title, `The last: ${faultNames(faulty.at(-1)).join(", ")}`);
    }
    const workloads = events.filter((event) => event.type === "workload");
    new Map(workloads.map((event) => [event.player, event])).forEach((event) => this.#workload(link, event));
  }

  // Silence must not pass for good throws. A page that is being frozen can wait for nothing, not even an icon.
  paused() {
    if (!this.#notifyBox.checked) return;
    const body = "The browser has stopped the page. Tap to catch up.";
    this.#worker?.showNotification("armcoach is paused", { body, tag: PAUSED_TAG }).catch(console.warn);
  }

  async resumed() {
    for (const each of (await this.#worker?.getNotifications?.({ tag: PAUSED_TAG })) ?? []) each.close();
  }

  /** @param {Link} link @param {DeviceEvent} event */
  #workload(link, { player, title, text }) {
    this.#notify(link, `workload ${player}`, `${player}: ${title}`, text);
  }

  // Android allows only a service worker's notifications. Each replaces the last with its tag.
  /** @param {Link} link @param {string} topic @param {string} title @param {string} body */
  async #notify(link, topic, title, body) {
    if (!this.#notifyBox.checked) return;
    const worker = await navigator.serviceWorker?.ready;
    const options = { body, tag: `${link.id} ${topic}`, renotify: true, icon: "icon-192.png" };
    await worker?.showNotification(link.isDemo ? `Demo, ${title}` : title, options).catch(console.warn);
  }

  /** @param {string} text */
  #speak(text) {
    if (!this.#speakBox.checked || !window.speechSynthesis) return;
    const utterance = new SpeechSynthesisUtterance(text);
    utterance.lang = "en";
    // A network voice would send the player's name to its maker.
    utterance.voice = speechSynthesis.getVoices().find((v) => v.localService && v.lang.startsWith("en")) ?? null;
    speechSynthesis.speak(utterance);
  }
}

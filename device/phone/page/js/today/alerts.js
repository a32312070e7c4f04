// System notifications and the spoken cue.

import { idOf, idsOf } from "../link/device.js";
import { recall, remember } from "../ui/storage.js";
import { plural } from "../ui/words.js";
import { faultNames, isFaulty } from "./throws.js";

const PAUSED_TAG = "paused";
const LOST_AFTER_MS = 5000; // a link that drops is usually back sooner
const LOST = { title: "Out of reach", text: "No cue or warning comes until the device is back." };
const GRAVE_TOPICS = ["limit", "rest"];

export class Alerts {
  #notifyBox;
  #speakBox;
  /** @type {ServiceWorkerRegistration} */
  #worker;
  /** @type {WeakMap<Device, {battery?: string, lost?: number}>} */
  #told = new WeakMap();
  /** @type {Promise<unknown>} */
  #turn = Promise.resolve(); // the tray is changed in the order that things happened
  /** @type {Promise<void>} */
  #pausing; // the one notification that cannot wait for its turn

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

  /** @param {Device} device @param {DeviceEvent} event @param {boolean} amongSeveral */
  event(device, event, amongSeveral) {
    const who = amongSeveral ? `${event.player}: ` : "";
    if (event.type === "workload") {
      if (isOutranked(event, device)) return;
      this.#notify(device, event, topicOf(event), event);
      this.#speak(who + event.title);
    } else if (event.type === "focus") {
      this.#speak(who + event.say.title);
    } else if (isFaulty(event)) {
      this.#notify(device, event, "fault", { title: event.say.cue, text: `${event.say.title}: ${faultNames(event).join(", ")}` });
      // A cue that waits its turn would be heard after the wrong throw.
      if (!window.speechSynthesis?.pending) this.#speak(who + event.say.cue);
    }
  }

  // However long the absence: one notification for each player's faults, and one for each kind of warning.
  /** @param {Device} device @param {DeviceEvent[]} events */
  missed(device, events) {
    for (const id of new Set(events.filter(isFaulty).map(idOf))) {
      const faulty = events.filter((event) => isFaulty(event) && idOf(event) === id);
      const title = `${plural(faulty.length, "faulty throw")} while out of reach`;
      this.#notify(device, faulty[0], "fault", { title, text: `The last: ${faultNames(faulty.at(-1)).join(", ")}` });
    }
    const workloads = events.filter((event) => event.type === "workload" && !isOutranked(event, device));
    const latest = new Map(workloads.map((event) => [`${idOf(event)} ${topicOf(event)}`, event]));
    // The gravest comes last, and so stands on top.
    for (const event of [...latest.values()].sort((a, b) => (b.say?.rank ?? 0) - (a.say?.rank ?? 0))) {
      const now = asItStands(device.status, idOf(event), topicOf(event), event);
      if (now) this.#notify(device, event, topicOf(event), now);
    }
  }

  // Brings the tray into line with the device. Call it for each status, and when the link is lost.
  /** @param {Device} device */
  follow(device) {
    const { status, state } = device;
    if (!status) return;
    const told = this.#told.get(device) ?? {};
    this.#told.set(device, told);
    const battery = status.problems.find(({ part, title }) => part === "battery" || (!part && title.includes("attery")));
    if (battery && battery.title !== told.battery) this.#notify(device, status, "battery", battery);
    told.battery = battery?.title;
    if (state === "live") told.lost = void clearTimeout(told.lost);
    else told.lost ??= setTimeout(() => this.#notify(device, status, "lost", LOST), LOST_AFTER_MS);

    this.#inTray(device, async (shown, worker) => {
      const { id, topic } = shown.data;
      const same = { title: shown.data.title, text: shown.body };
      const isOver = !idsOf(status).includes(id) || (topic === "battery" && !battery) || (topic === "lost" && state === "live");
      const now = isOver ? null : topic === "battery" ? battery : ["fault", "lost"].includes(topic) ? same : asItStands(status, id, topic, same);
      if (!now) shown.close();
      else if (now.text !== same.text) await show(worker, device, status, topic, now, false);
    });
  }

  /** @param {Device} device */
  forget(device) {
    clearTimeout(this.#told.get(device)?.lost);
    this.#inTray(device, (shown) => shown.close());
  }

  // Silence must not pass for good throws. A page that is being frozen can wait for nothing, not even an icon.
  paused() {
    if (!this.#notifyBox.checked) return;
    const body = "The browser has stopped the page. Tap to catch up.";
    this.#pausing = this.#worker?.showNotification("armcoach is paused", { body, tag: PAUSED_TAG }).catch(console.warn);
  }

  resumed() {
    this.#eachShown((shown) => shown.tag === PAUSED_TAG && shown.close());
  }

  /** @param {Device} device @param {About} about @param {string} topic @param {Partial<Banner>} words */
  #notify(device, about, topic, words) {
    if (this.#notifyBox.checked) this.#inTurn((worker) => show(worker, device, about, topic, words, true));
  }

  /** @param {Device} device @param {(shown: Notification, worker: ServiceWorkerRegistration) => unknown} change */
  #inTray(device, change) {
    this.#eachShown((shown, worker) => shown.data?.link === device.link.id && change(shown, worker));
  }

  // Chromium forgets a notification if the tray is read while it is being shown, and then it cannot be closed.
  /** @param {(shown: Notification, worker: ServiceWorkerRegistration) => unknown} change */
  #eachShown(change) {
    this.#inTurn(async (worker) => {
      await this.#pausing;
      for (const shown of (await worker.getNotifications?.()) ?? []) await change(shown, worker);
    });
  }

  /** @param {(worker: ServiceWorkerRegistration) => unknown} change */
  #inTurn(change) {
    if (navigator.serviceWorker) this.#turn = this.#turn.then(() => navigator.serviceWorker.ready).then(change).catch(console.warn);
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

// Android allows only a service worker's notifications. Each replaces the last with its tag.
/** @param {ServiceWorkerRegistration} worker @param {Device} device @param {About} about @param {string} topic @param {Partial<Banner>} words @param {boolean} isNews */
function show(worker, { link }, about, topic, { title, text }, isNews) {
  const data = { link: link.id, id: idOf(about), topic, title };
  const tag = [link.id, topic === "battery" ? "" : data.id, topic].join(" ");
  const options = { body: text, tag, data, renotify: isNews, silent: !isNews, icon: "icon-192.png" };
  return worker.showNotification(`${link.isDemo ? "Demo, " : ""}${about.player}: ${title}`, options);
}

/** @param {DeviceEvent} event */
const topicOf = (event) => event.say?.topic ?? "workload";

// A note on drift must not push a limit out of sight.
/** @param {DeviceEvent} event @param {Device} device */
function isOutranked(event, device) {
  return topicOf(event) === "drift" && device.events.some((other) => other.type === "workload" && idOf(other) === idOf(event) && GRAVE_TOPICS.includes(topicOf(other)));
}

// The status says which warnings still hold, though only the wearer's.
/** @param {Status} status @param {string} id @param {string} topic @param {Partial<Banner>} told */
function asItStands(status, id, topic, told) {
  return status.alerts && id === idOf(status) ? status.alerts.find((alert) => alert.topic === topic) : told;
}

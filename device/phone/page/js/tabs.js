// The tabs. Today and Team are about every device, and each of the others shows panels about one.

import { button, choice, field, offer } from "./ui/controls.js";
import { element, setText, svg } from "./ui/dom.js";
import { Panel } from "./ui/panel.js";
import { backup } from "./views/backup.js";
import { ceiling } from "./views/ceiling.js";
import { deletion } from "./views/delete.js";
import { thisDevice } from "./views/device.js";
import { doctor } from "./views/doctor.js";
import { tableCheck } from "./views/table-check.js";
import { drill } from "./views/drill.js";
import { files } from "./views/files.js";
import { limits } from "./views/limits.js";
import { phones } from "./views/phones.js";
import { plan } from "./views/plan.js";
import { player } from "./views/player.js";
import { programme } from "./views/programme.js";
import { progress } from "./views/progress.js";
import { push } from "./views/push.js";
import { teach } from "./views/teach.js";
import { wearing } from "./views/wearing.js";
import { wifi } from "./views/wifi.js";

const [TODAY, TEAM] = ["Today", "Team"];
/** @type {Record<string, {icon: string, views: View[]}>} */
const TABS = {
  [TODAY]: { icon: "M12 3a9 9 0 1 0 .01 0M6 5.5q5 6.5 0 13M18 5.5q-5 6.5 0 13", views: [] },
  [TEAM]: { icon: "M8 6h13M8 12h13M8 18h13M3 6h1M3 12h1M3 18h1", views: [] },
  Progress: { icon: "M5 20v-6M12 20V9M19 20V4", views: [files, progress] },
  Train: { icon: "M3 9v6M7 6v12M17 6v12M21 9v6M7 12h10", views: [drill, plan, programme, teach, limits, ceiling] },
  Player: { icon: "M12 4a4 4 0 1 0 .01 0M4 21q0-6 8-6t8 6", views: [player, wearing, deletion] },
  Device: { icon: "M6 7h12v10H6ZM9 7V3h6v4M9 17v4h6v-4", views: [thisDevice, push, wifi, phones, backup, tableCheck, doctor] },
};

export class Tabs {
  /** @type {HTMLElement} */
  #bar;
  /** @type {HTMLElement} */
  #today;
  /** @type {HTMLElement} */
  #more;
  #team;
  /** @type {(device: Device) => void} */
  #onRemove;
  /** @type {Map<string, HTMLButtonElement>} */
  #buttons = new Map(); // by the tab's name
  /** @type {Map<Device, Record<string, Panel[]>>} */
  #panels = new Map(); // by device, and then by the tab's name
  #picker = choice();
  #pickerField = field("Device", this.#picker);
  #away = element("p", "banner");
  /** @type {Device[]} */
  #devices = [];
  #chosen = TODAY;

  /**
   * @param {HTMLElement} bar
   * @param {HTMLElement} today
   * @param {HTMLElement} more
   * @param {import("./team/team.js").Team} team
   * @param {(device: Device) => void} onRemove
   */
  constructor(bar, today, more, team, onRemove) {
    this.#team = team;
    [this.#bar, this.#today, this.#more, this.#onRemove] = [bar, today, more, onRemove];
    for (const [name, { icon }] of Object.entries(TABS)) {
      const control = button(name, () => this.#choose(name));
      control.prepend(svg("svg", { viewBox: "0 0 24 24", "aria-hidden": true }, svg("path", { d: icon })));
      this.#buttons.set(name, control);
    }
    bar.append(...this.#buttons.values());
    more.append(this.#pickerField, this.#away);
    this.#picker.onchange = () => this.draw();
  }

  /** @param {Device[]} devices */
  draw(devices = this.#devices) {
    this.#follow(devices);
    offer(this.#picker, devices.map(({ link, status }) => [link.id, status?.player || link.name]));
    const device = devices.find(({ link }) => link.id === this.#picker.value);
    /** @param {string} name */
    const isOffered = (name) => name === TODAY || (name === TEAM && this.#team.isOffered) || this.#panels.get(device)?.[name].some((panel) => panel.isOffered);
    if (!isOffered(this.#chosen)) this.#chosen = TODAY;
    for (const [name, control] of this.#buttons) {
      Object.assign(control, { hidden: !isOffered(name), ariaCurrent: name === this.#chosen ? "page" : null });
    }
    this.#bar.hidden = !device && !this.#team.isOffered;
    this.#today.hidden = this.#chosen !== TODAY;
    this.#more.hidden = [TODAY, TEAM].includes(this.#chosen);
    this.#team.root.hidden = this.#chosen !== TEAM;
    this.#team.draw();
    this.#pickerField.hidden = devices.length < 2;
    setText(this.#away, device?.state === "live" ? "" : "Not connected. Still trying…");
    for (const [owner, tabs] of this.#panels) {
      for (const [name, panels] of Object.entries(tabs)) {
        panels.forEach((panel) => panel.draw(owner === device && name === this.#chosen));
      }
    }
  }

  /** @param {string} name */
  #choose(name) {
    this.#chosen = name;
    this.draw();
    scrollTo(0, 0);
  }

  // Each device keeps its panels, so that a download goes on behind another tab.
  /** @param {Device[]} devices */
  #follow(devices) {
    this.#devices = devices;
    /** @param {Device} device */
    const all = (device) => Object.values(this.#panels.get(device)).flat();
    for (const device of this.#panels.keys()) {
      if (devices.includes(device)) continue;
      all(device).forEach((panel) => panel.root.remove());
      this.#panels.delete(device);
    }
    for (const device of devices.filter((each) => !this.#panels.has(each))) {
      /** @param {View} view */
      const panel = (view) => new Panel(view, device, () => this.#onRemove(device));
      this.#panels.set(device, Object.fromEntries(Object.entries(TABS).map(([name, { views }]) => [name, views.map(panel)])));
      this.#more.append(...all(device).map((each) => each.root));
    }
  }
}

// Joins the links, the cards, the tabs and the page's own buttons.

import { demoLinks } from "./demo/demo.js";
import { chooseLink, rememberedLinks } from "./link/ble.js";
import { Device } from "./link/device.js";
import { Tabs } from "./tabs.js";
import { Book } from "./team/book.js";
import { Carrier } from "./team/carrier.js";
import { Team } from "./team/team.js";
import { Alerts } from "./today/alerts.js";
import { Card } from "./today/card.js";
import { saveCsv } from "./today/csv.js";
import { setText } from "./ui/dom.js";
import { enterPocket, keepAwake } from "./ui/pocket.js";
import { openSetup } from "./views/setup.js";

/** @param {string} id */
const byId = (id) => document.getElementById(id);
/** @type {Map<Device, Card>} */
const cards = new Map(); // by device
const devices = () => [...cards.keys()];
const inDemo = () => devices().some((device) => device.link.isDemo);
const alerts = new Alerts(document.querySelector("#notify"), document.querySelector("#speak"), tell);
const book = Object.assign(new Book(), { onChange: drawSoon });
const carrier = new Carrier(book, devices, () => !byId("team").hidden);
const tabs = new Tabs(byId("tabs"), byId("today"), byId("more"), new Team(byId("team"), book, devices), remove);
const offeredSetup = new WeakSet();
let drawDue = false;

/** @param {string} text */
function tell(text) {
  Object.assign(byId("notice"), { textContent: text, hidden: !text });
  if (text) byId("notice").scrollIntoView({ block: "nearest" });
}

/** @param {Link} link */
function add(link) {
  if (devices().some((device) => device.link.id === link.id)) return;
  const device = new Device(link);
  const card = new Card(device);
  device.onChange = drawSoon;
  device.onEvent = (event) => alerts.event(device, event, cards.size > 1);
  device.onMissed = (events) => alerts.missed(device, events);
  device.onStatus = () => {
    alerts.follow(device);
    carrier.follow();
  };
  cards.set(device, card);
  byId("cards").append(card.root);
  if (cards.size > 1) cards.forEach((each) => each.fold()); // so that more fit on the screen
  drawPage();
  link.open(device);
}

/** @param {Device} device */
function remove(device) {
  device.close();
  alerts.forget(device);
  book.forget(device.link.id);
  cards.get(device).root.remove();
  cards.delete(device);
  drawPage();
}

function stopDemo() {
  devices().filter((device) => device.link.isDemo).forEach(remove);
}

// A backlog brings many changes, so draw once a frame. Alerts never wait for one: a hidden page has none.
function drawSoon() {
  if (drawDue) return;
  drawDue = true;
  requestAnimationFrame(() => {
    drawDue = false;
    draw();
  });
}

function draw() {
  cards.forEach((card) => card.draw());
  tabs.draw(devices());
  // The first card says so itself, and any other may be below the fold.
  const lost = devices().filter((device) => device.status && device.state !== "live").map((device) => device.status.player);
  setText(byId("lost"), cards.size > 1 && lost.length ? `⚠ Out of reach: ${lost.join(", ")}` : "");
  devices().filter((device) => !device.status?.needs_setup).forEach((device) => offeredSetup.delete(device));
  const blank = devices().find((device) => device.status?.needs_setup && device.may("coach") && !offeredSetup.has(device));
  if (blank && !document.querySelector("dialog")) {
    offeredSetup.add(blank);
    openSetup(blank, { isFirst: true });
  }
}

function drawPage() {
  byId("welcome").hidden = cards.size > 0;
  byId("tools").hidden = cards.size === 0;
  byId("add").classList.toggle("primary", cards.size === 0);
  byId("demo-label").hidden = !inDemo();
  keepAwake(cards.size > 0);
  draw();
}

// A frozen page would get its packets all at once on waking, and buzz for each old throw.
// Dropping the link makes them a backlog, which is told as one.
document.addEventListener("freeze", () => {
  const live = devices().filter((device) => device.state === "live" && !device.link.isDemo);
  if (live.length) alerts.paused();
  live.forEach((device) => device.link.restart());
});
document.addEventListener("resume", () => alerts.resumed());

byId("add").onclick = async () => {
  tell("");
  try {
    const link = await chooseLink();
    stopDemo(); // made-up throws must not mix with real ones
    add(link);
  } catch (error) {
    // Closing the list and having no Bluetooth raise the same error.
    if (error.name !== "NotFoundError") tell(`Bluetooth failed: ${error.message}`);
    else tell("No device was chosen. If none was listed, switch it on, and this phone's Bluetooth too.");
  }
};
byId("demo").onclick = async () => (await demoLinks()).forEach(add);
byId("stop-demo").onclick = stopDemo;
byId("pocket").onclick = enterPocket;
byId("save").onclick = () => {
  saveCsv(devices().flatMap((device) => device.allEvents), inDemo() ? "armcoach-demo" : "armcoach");
};

if (!navigator.bluetooth) {
  byId("add").hidden = true;
  byId("unsupported").hidden = false;
  byId("unsupported").textContent = isSecureContext
    ? "This browser has no Web Bluetooth. Use Chrome on Android, or Bluefy on an iPhone. The demo works here."
    : "Bluetooth needs this page at an https:// address. The demo works here.";
}
drawPage();
setInterval(drawSoon, 60_000); // the team's figures age
(await rememberedLinks()).forEach(add);

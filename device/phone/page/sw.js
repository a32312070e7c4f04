// Serves the page from a cache, so that it opens at once on a field with no signal.

const CACHE = `armcoach ${self.registration.scope}`;
const FILES = [
  "./",
  "base.css",
  "demo.json",
  "icon-192.png",
  "icon-512.png",
  "icon.svg",
  "index.html",
  "js/alerts.js",
  "js/ble.js",
  "js/calendar.js",
  "js/card.js",
  "js/charts.js",
  "js/controls.js",
  "js/csv.js",
  "js/dates.js",
  "js/demo-history.js",
  "js/demo.js",
  "js/device.js",
  "js/dialog.js",
  "js/dom.js",
  "js/figure.js",
  "js/lines.js",
  "js/main.js",
  "js/offline.js",
  "js/panel.js",
  "js/pocket.js",
  "js/profile.js",
  "js/requests.js",
  "js/save.js",
  "js/setup.js",
  "js/sheet.js",
  "js/storage.js",
  "js/switches.js",
  "js/tabs.js",
  "js/throws.js",
  "js/transfer.js",
  "js/view-ceiling.js",
  "js/view-delete.js",
  "js/view-device.js",
  "js/view-doctor.js",
  "js/view-drill.js",
  "js/view-files.js",
  "js/view-limits.js",
  "js/view-phones.js",
  "js/view-plan.js",
  "js/view-player.js",
  "js/view-progress.js",
  "js/view-push.js",
  "js/view-teach.js",
  "js/view-wearing.js",
  "js/view-wifi.js",
  "js/wake.js",
  "js/words.js",
  "manifest.webmanifest",
  "sheet.css",
  "style.css",
  "wear.svg",
];

// addAll stores every file or none, so a lost signal cannot leave half a release.
async function refresh() {
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((file) => new Request(file, { cache: "no-cache" })));
}

async function answer(request) {
  const cached = await caches.match(request, { cacheName: CACHE, ignoreSearch: true });
  return cached ?? fetch(request);
}

async function showPage() {
  const [page] = await self.clients.matchAll({ type: "window" });
  await (page ? page.focus() : self.clients.openWindow("./"));
}

self.addEventListener("install", (event) => event.waitUntil(refresh().then(() => self.skipWaiting())));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));
// The page asks once it has loaded, so its modules all come from one release.
self.addEventListener("message", (event) => event.waitUntil(refresh().catch(() => {})));
self.addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(showPage());
});

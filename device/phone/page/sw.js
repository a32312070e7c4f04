// Serves the page from a cache, so that it opens at once on a field with no signal.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const CACHE = `armcoach ${worker.registration.scope}`;
const FILES = [
  "./",
  "base.css",
  "demo.json",
  "icon-192.png",
  "icon-512.png",
  "icon.svg",
  "index.html",
  "js/demo/demo.js",
  "js/demo/history.js",
  "js/link/ble.js",
  "js/link/device.js",
  "js/link/lines.js",
  "js/link/requests.js",
  "js/link/transfer.js",
  "js/main.js",
  "js/offline.js",
  "js/sheet/calendar.js",
  "js/sheet/charts.js",
  "js/sheet/sheet.js",
  "js/tabs.js",
  "js/team/book.js",
  "js/team/carrier.js",
  "js/team/scoring.js",
  "js/team/team.js",
  "js/today/alerts.js",
  "js/today/card.js",
  "js/today/csv.js",
  "js/today/figure.js",
  "js/today/questions.js",
  "js/today/switches.js",
  "js/today/throws.js",
  "js/today/verdict.js",
  "js/ui/controls.js",
  "js/ui/dates.js",
  "js/ui/dialog.js",
  "js/ui/dom.js",
  "js/ui/panel.js",
  "js/ui/picker.js",
  "js/ui/pocket.js",
  "js/ui/save.js",
  "js/ui/storage.js",
  "js/ui/vocabulary.js",
  "js/ui/words.js",
  "js/views/backup.js",
  "js/views/ceiling.js",
  "js/views/delete.js",
  "js/views/device.js",
  "js/views/doctor.js",
  "js/views/table-check.js",
  "js/views/drill.js",
  "js/views/files.js",
  "js/views/limits.js",
  "js/views/phones.js",
  "js/views/plan.js",
  "js/views/player.js",
  "js/views/profile.js",
  "js/views/programme.js",
  "js/views/progress.js",
  "js/views/push.js",
  "js/views/setup.js",
  "js/views/teach.js",
  "js/views/wearing.js",
  "js/views/wifi.js",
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

/** @param {Request} request */
async function answer(request) {
  const cached = await caches.match(request, { cacheName: CACHE, ignoreSearch: true });
  return cached ?? fetch(request);
}

async function showPage() {
  const [page] = await worker.clients.matchAll({ type: "window" });
  await (page ? page.focus() : worker.clients.openWindow("./"));
}

worker.addEventListener("install", (event) => event.waitUntil(refresh().then(() => worker.skipWaiting())));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));
// The page asks once it has loaded, so its modules all come from one release.
worker.addEventListener("message", (event) => event.waitUntil(refresh().catch(() => {})));
worker.addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(showPage());
});

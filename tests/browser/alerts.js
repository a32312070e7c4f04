// Notes each notification and spoken cue, and passes it on to the browser.
(() => {
  const { showNotification, getNotifications } = ServiceWorkerRegistration.prototype;
  const { speak } = SpeechSynthesis.prototype;
  const showing = new Set();
  window.raised = [];
  window.spoken = [];

  SpeechSynthesis.prototype.speak = function (utterance) {
    window.spoken.push(utterance.text);
    speak.call(this, utterance);
  };

  ServiceWorkerRegistration.prototype.showNotification = function (title, options) {
    window.raised.push(title);
    const shown = showNotification.call(this, title, options).finally(() => showing.delete(shown));
    showing.add(shown);
    return shown;
  };

  // Chromium forgets a notification if the tray is read while it is being shown, though not every time.
  ServiceWorkerRegistration.prototype.getNotifications = function (filter) {
    if (showing.size) reportError(new Error("the tray was read while a notification was being shown"));
    return getNotifications.call(this, filter);
  };

  window.readTray = async () => {
    const worker = await navigator.serviceWorker.ready;
    while (showing.size) await Promise.allSettled(showing);
    return (await worker.getNotifications()).map(({ title, body }) => ({ title, body }));
  };
})();

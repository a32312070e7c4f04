/* global radioCall, radioChosen -- bridge.py exposes them */
// Stands in for navigator.bluetooth, and passes packets to the radios of bridge.py.
// It is as strict as Android: one operation at a time, and no characteristic outlives its connection.
// A test changes the device through window.air, and finds there which service each connection used.
(() => {
  const nus = (part) => `6e40000${part}-b5a3-f393-e0a9-e50e24dcca9e`;
  const mail = (part) => `5d1f000${part}-8a0b-4f4e-9b7a-3c2e61a7c0de`;
  const NOTIFIED_BYTES = 20;
  const air = (window.air = {
    hasMailbox: true,
    grantsOptionalServices: true, // not so for a device that an earlier page chose
    readBytes: 183, // at an iPhone's smallest MTU
    readsToLose: 0,
    emptyReadMs: 0, // how long the answer that there is nothing takes to arrive
    reads: 0,
    used: [],
  });
  const fail = (name) => {
    throw new DOMException("Refused by the bridge", name);
  };
  const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));
  const view = (bytes) => new DataView(Uint8Array.from(bytes).buffer);

  function notify(characteristic, bytes) {
    characteristic.value = view(bytes);
    characteristic.dispatchEvent(new Event("characteristicvaluechanged"));
  }

  function radio(id, granted) {
    const device = Object.assign(new EventTarget(), { id, name: "armcoach" });
    let current = null;

    function drop(server) {
      if (!server || current !== server) return;
      current = null;
      radioCall(id, "disconnect");
      device.dispatchEvent(new Event("gattserverdisconnected"));
    }

    async function pump(server, deliver) {
      while (current === server) {
        const bytes = await radioCall(id, "read");
        if (bytes === null) return drop(server);
        deliver(bytes);
        await sleep(40);
      }
    }

    async function alone(server, operation) {
      if (current !== server) fail("NetworkError");
      if (server.busy) reportError(new Error("Overlapping operations"));
      server.busy = true;
      try {
        return await operation();
      } finally {
        server.busy = false;
      }
    }

    async function write(packet) {
      if (packet.length > 20) reportError(new Error("Overlong write"));
      if (!(await radioCall(id, "write", [...packet]))) fail("NetworkError");
    }

    function uart(server) {
      const output = new EventTarget();
      output.startNotifications = async () => {
        air.used.push("uart");
        pump(server, (bytes) => {
          for (let at = 0; at < bytes.length && current === server; at += NOTIFIED_BYTES) {
            notify(output, bytes.slice(at, at + NOTIFIED_BYTES));
          }
        });
      };
      const input = { writeValueWithResponse: (packet) => alone(server, () => write(packet)) };
      return { [nus(2)]: input, [nus(3)]: output };
    }

    function mailbox(server) {
      let waiting = null; // until it is opened
      let awaitsBell = true;
      let subscribed = false;
      const bell = new EventTarget();
      bell.startNotifications = () => alone(server, async () => void (subscribed = true));

      async function open() {
        air.used.push("mailbox");
        waiting = [];
        pump(server, (bytes) => {
          waiting = waiting.concat(bytes);
          if (!awaitsBell || !waiting.length) return;
          awaitsBell = false;
          if (subscribed) notify(bell, [0]);
        });
      }

      async function read() {
        if (!waiting) fail("NotSupportedError");
        const bytes = waiting.splice(0, air.readBytes);
        air.reads += 1;
        awaitsBell = !bytes.length;
        await sleep(bytes.length ? 0 : air.emptyReadMs);
        if (bytes.length && air.readsToLose > 0) {
          air.readsToLose -= 1;
          fail("NotSupportedError");
        }
        return view(bytes);
      }

      const lines = {
        readValue: () => alone(server, read),
        writeValueWithResponse: (packet) => alone(server, () => (waiting ? write(packet) : fail("NotSupportedError"))),
      };
      return { [mail(2)]: { writeValueWithResponse: () => alone(server, open) }, [mail(3)]: lines, [mail(4)]: bell };
    }

    async function connect() {
      if (!(await radioCall(id, "connect"))) fail("NetworkError");
      const server = (current = {});
      const services = { [nus(1)]: uart(server), [mail(1)]: air.hasMailbox ? mailbox(server) : null };
      server.getPrimaryService = async (uuid) => {
        if (!granted.includes(uuid)) fail("SecurityError");
        const parts = services[uuid] ?? fail("NotFoundError");
        return { getCharacteristic: async (part) => parts[part] ?? fail("NotFoundError") };
      };
      return server;
    }

    device.gatt = { connect, disconnect: () => drop(current) };
    return device;
  }

  const bluetooth = {
    async requestDevice({ filters, optionalServices = [] }) {
      if (!navigator.userActivation.isActive) fail("SecurityError");
      const granted = filters.flatMap((filter) => filter.services);
      if (!granted.includes(nus(1))) fail("NotFoundError"); // the one that is advertised
      return radio(await radioChosen(), granted.concat(air.grantsOptionalServices ? optionalServices : []));
    },
  };
  Object.defineProperty(navigator, "bluetooth", { value: bluetooth });
})();

// Stands in for navigator.bluetooth, and passes 20-byte packets to the radios of bridge.py.
// It is as strict as Android: one write at a time, and no characteristic outlives its connection.
(() => {
  const nus = (part) => `6e40000${part}-b5a3-f393-e0a9-e50e24dcca9e`;
  const fail = (name) => {
    throw new DOMException("Refused by the bridge", name);
  };

  function radio(id) {
    const device = Object.assign(new EventTarget(), { id, name: "armcoach" });
    let current = null;

    function drop(server) {
      if (!server || current !== server) return;
      current = null;
      radioCall(id, "disconnect");
      device.dispatchEvent(new Event("gattserverdisconnected"));
    }

    async function pump(server, output) {
      while (current === server) {
        const bytes = await radioCall(id, "read");
        if (bytes === null) return drop(server);
        for (let at = 0; at < bytes.length && current === server; at += 20) {
          output.value = new DataView(Uint8Array.from(bytes.slice(at, at + 20)).buffer);
          output.dispatchEvent(new Event("characteristicvaluechanged"));
        }
        await new Promise((wake) => setTimeout(wake, 40));
      }
    }

    async function connect() {
      if (!(await radioCall(id, "connect"))) fail("NetworkError");
      const server = (current = {});
      let writing = false;
      const input = {
        async writeValueWithResponse(packet) {
          if (writing || packet.length > 20) reportError(new Error("Overlapping or overlong write"));
          writing = true;
          if (current !== server || !(await radioCall(id, "write", [...packet]))) fail("NetworkError");
          writing = false;
        },
      };
      const output = new EventTarget();
      output.startNotifications = async () => void pump(server, output);
      const parts = { [nus(2)]: input, [nus(3)]: output };
      const service = { getCharacteristic: async (uuid) => parts[uuid] ?? fail("NotFoundError") };
      server.getPrimaryService = async (uuid) => (uuid === nus(1) ? service : fail("NotFoundError"));
      return server;
    }

    device.gatt = { connect, disconnect: () => drop(current) };
    return device;
  }

  const bluetooth = {
    async requestDevice() {
      if (!navigator.userActivation.isActive) fail("SecurityError");
      return radio(await radioChosen());
    },
  };
  Object.defineProperty(navigator, "bluetooth", { value: bluetooth });
})();

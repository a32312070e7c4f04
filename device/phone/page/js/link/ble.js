// A link over Web Bluetooth that reconnects until it is closed. It uses the device's mailbox, which
// several phones can do at once, or Nordic UART where there is none. See docs/protocol.md.

import { MessageReader, packets } from "./lines.js";

const UART = "6e400001-b5a3-f393-e0a9-e50e24dcca9e";
const TO_DEVICE = "6e400002-b5a3-f393-e0a9-e50e24dcca9e";
const FROM_DEVICE = "6e400003-b5a3-f393-e0a9-e50e24dcca9e";
const MAILBOX = "5d1f0001-8a0b-4f4e-9b7a-3c2e61a7c0de";
const OPEN = "5d1f0002-8a0b-4f4e-9b7a-3c2e61a7c0de";
const LINES = "5d1f0003-8a0b-4f4e-9b7a-3c2e61a7c0de";
const BELL = "5d1f0004-8a0b-4f4e-9b7a-3c2e61a7c0de";
const FIRST_RETRY_MS = 500;
const SLOWEST_RETRY_MS = 8000;

export async function chooseLink() {
  const wanted = { filters: [{ services: [UART] }], optionalServices: [MAILBOX] };
  return new BleLink(await navigator.bluetooth.requestDevice(wanted));
}

// Only some browsers remember devices from one visit to the next.
export async function rememberedLinks() {
  const radios = await navigator.bluetooth?.getDevices?.().catch(() => /** @type {BluetoothDevice[]} */ ([]));
  return (radios ?? []).map((radio) => new BleLink(radio));
}

/** @implements {Link} */
class BleLink {
  #radio;
  /** @type {Connection} */
  #connection = null;
  #closed = false;

  /** @param {BluetoothDevice} radio */
  constructor(radio) {
    this.#radio = radio;
    this.id = radio.id;
    this.name = radio.name ?? "Device";
    radio.addEventListener("gattserverdisconnected", () => this.#connection?.life.abort());
  }

  // Calls the listener's connected(), received(message) and disconnected().
  /** @param {Device} listener */
  async open(listener) {
    let retryMs = FIRST_RETRY_MS;
    while (!this.#closed) {
      /** @type {Connection} */
      const connection = { life: new AbortController(), writes: Promise.resolve(true), turn: Promise.resolve() };
      this.#connection = connection;
      await new Promise((ended) => {
        connection.life.signal.addEventListener("abort", ended);
        this.#connect(connection, listener).catch(() => connection.life.abort());
      });
      if (this.#closed) return;
      this.#radio.gatt.disconnect();
      listener.disconnected();
      retryMs = connection.heard ? FIRST_RETRY_MS : Math.min(2 * retryMs, SLOWEST_RETRY_MS);
      await new Promise((wake) => setTimeout(wake, retryMs));
    }
  }

  // Resolves to whether the device got the line.
  /** @param {string} line */
  send(line) {
    const connection = this.#connection;
    connection.writes = connection.writes.then(async () => {
      try {
        for (const packet of packets(line)) {
          await inTurn(connection, () => connection.input.writeValueWithResponse(packet));
        }
        return true;
      } catch {
        connection.life.abort(); // half a command would spoil the next one
        return false;
      }
    });
    return connection.writes;
  }

  restart() {
    this.#connection?.life.abort();
  }

  close() {
    this.#closed = true;
    this.restart();
    this.#radio.gatt.disconnect();
    this.#radio.forget?.().catch(console.warn);
  }

  /** @param {Connection} connection @param {Device} listener */
  async #connect(connection, listener) {
    const { signal } = connection.life;
    const server = await this.#radio.gatt.connect();
    const reader = new MessageReader();
    /** @param {DataView} packet */
    const take = (packet) => {
      connection.heard = true;
      for (const message of reader.read(packet)) listener.received(message);
    };
    // Browsers differ in how they say that a service is missing, or was never granted.
    const mailbox = await server.getPrimaryService(MAILBOX).catch(() => {});
    signal.throwIfAborted();
    if (mailbox) {
      const collect = await openMailbox(connection, mailbox, take);
      signal.throwIfAborted();
      listener.connected();
      await collect();
    } else {
      await openUart(connection, await server.getPrimaryService(UART), take);
      signal.throwIfAborted();
      listener.connected();
    }
  }
}

// Android fails a read or write that overlaps another.
/** @template Result @param {Connection} connection @param {() => Promise<Result>} operation */
function inTurn(connection, operation) {
  const result = connection.turn.then(() => {
    connection.life.signal.throwIfAborted();
    return operation();
  });
  connection.turn = result.catch(() => {});
  return result;
}

/**
 * @param {Connection} connection
 * @param {BluetoothRemoteGATTCharacteristic} characteristic
 * @param {(packet: DataView) => void} onValue
 */
async function subscribe(connection, characteristic, onValue) {
  const { signal } = connection.life;
  characteristic.addEventListener("characteristicvaluechanged", () => onValue(characteristic.value), { signal });
  await inTurn(connection, () => characteristic.startNotifications());
}

/**
 * @param {Connection} connection
 * @param {BluetoothRemoteGATTService} service
 * @param {(packet: DataView) => void} take
 */
async function openUart(connection, service, take) {
  connection.input = await service.getCharacteristic(TO_DEVICE);
  await subscribe(connection, await service.getCharacteristic(FROM_DEVICE), take);
}

// Resolves to a function that reads for as long as the connection lives. A failed read may have
// taken bytes with it, so it is never tried again: it ends the connection.
/**
 * @param {Connection} connection
 * @param {BluetoothRemoteGATTService} service
 * @param {(packet: DataView) => void} take
 */
async function openMailbox(connection, service, take) {
  const lines = await service.getCharacteristic(LINES);
  const opener = await service.getCharacteristic(OPEN);
  /** @type {(value?: unknown) => void} */
  let wake = () => {};
  await subscribe(connection, await service.getCharacteristic(BELL), () => wake());
  await inTurn(connection, () => opener.writeValueWithResponse(Uint8Array.of(1)));
  connection.input = lines;
  connection.life.signal.addEventListener("abort", () => wake());
  return async () => {
    for (;;) {
      // Before the read, since the bell can overtake the answer that says there is nothing.
      const rung = new Promise((resolve) => (wake = resolve));
      const packet = await inTurn(connection, () => lines.readValue());
      connection.life.signal.throwIfAborted();
      try {
        if (packet.byteLength) take(packet);
        else await rung;
      } catch (error) {
        reportError(error); // a fault of the page is no fault of the link
      }
    }
  };
}

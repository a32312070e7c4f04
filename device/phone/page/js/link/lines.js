// The protocol's lines, to and from packets.

const PACKET_BYTES = 20; // fits the smallest MTU, and Web Bluetooth does not tell the real one

/** @param {string} line */
export function* packets(line) {
  const bytes = new TextEncoder().encode(`${line}\n`);
  for (let at = 0; at < bytes.length; at += PACKET_BYTES) yield bytes.slice(at, at + PACKET_BYTES);
}

// One for each connection, so that half a line is never joined to the next connection's first.
export class MessageReader {
  #decoder = new TextDecoder();
  #rest = "";

  /** @param {DataView} packet */
  read(packet) {
    const lines = (this.#rest + this.#decoder.decode(packet, { stream: true })).split("\n");
    this.#rest = lines.pop();
    return lines.map(parse).filter((message) => typeof message?.type === "string");
  }
}

/** @param {string} line */
function parse(line) {
  try {
    return JSON.parse(line);
  } catch {
    return null; // the greeting, or the tail of a line
  }
}

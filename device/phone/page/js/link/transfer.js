// Fetches a file from the device, chunk by chunk.

const FIRST_BYTE_MS = 120_000; // a small computer packs the whole file first

// Resolves to the file, and how many recordings the device left out of it.
/**
 * @param {Device} device
 * @param {string} line
 * @param {(gotBytes: number, allBytes: number) => void} onProgress
 * @param {AbortSignal} signal
 */
export async function fetchFile(device, line, onProgress, signal) {
  /** @type {Uint8Array<ArrayBuffer>[]} */
  const parts = [];
  /** @type {Message} */
  let head = null;
  let gotBytes = 0;

  /** @param {Message} message */
  function feed(message) {
    if (message.type === "file") {
      [head, gotBytes, parts.length] = [message, 0, 0];
    } else if (head) {
      if (message.at !== gotBytes) throw new Error("Part of the file was lost. Try again.");
      parts.push(Uint8Array.from(atob(message.data), (letter) => letter.charCodeAt(0)));
      gotBytes += parts.at(-1).length;
    } else {
      return null; // the tail of a cancelled file
    }
    onProgress(gotBytes, head.bytes);
    return gotBytes >= head.bytes ? new Blob(parts) : null;
  }

  let blob = await device.ask(line, ["file", "chunk"], { feed, signal, patienceMs: FIRST_BYTE_MS }).catch(async (error) => {
    // Once this is answered, no more of the file can come and be taken for the next one.
    await device.change("cancel").catch(() => {});
    throw error;
  });
  if (head.gzip) blob = await new Response(blob.stream().pipeThrough(new DecompressionStream("gzip"))).blob();
  return { file: new File([blob], head.name, { type: head.media_type }), leftOut: head.left_out };
}

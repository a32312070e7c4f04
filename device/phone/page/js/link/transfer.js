// Files from the device and to it, chunk by chunk.

const FIRST_BYTE_MS = 120_000; // a small computer packs the whole file first
const UPLOAD_BYTES = 432; // as base64, they fill a line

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

/** @param {Device} device @param {File} file @param {(sentBytes: number, allBytes: number) => void} onProgress */
export async function sendFile(device, file, onProgress) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (!bytes.length) throw new Error("That file is empty.");
  for (let at = 0; at < bytes.length; at += UPLOAD_BYTES) {
    await device.requests.ask([`upload ${at} ${btoa(String.fromCharCode(...bytes.subarray(at, at + UPLOAD_BYTES)))}`], "upload");
    onProgress(at, bytes.length);
  }
}

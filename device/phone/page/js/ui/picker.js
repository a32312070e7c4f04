// A field that sends a spreadsheet to the device.

import { sendFile } from "../link/transfer.js";
import { Outcome, field, input, stack } from "./controls.js";

/** @param {Device} device @param {string} label @param {() => Promise<unknown>} load */
export function sheetPicker(device, label, load) {
  const [picker, outcome] = [input({ type: "file", accept: ".csv,.txt,text/csv" }), new Outcome()];
  async function send() {
    await sendFile(device, picker.files[0], () => {}).finally(() => (picker.value = ""));
    const { ignored } = /** @type {{ignored?: string[]}} */ (await load());
    return ignored?.length ? `Loaded, without what was under ${ignored.join(", ")}` : "Loaded";
  }
  picker.onchange = () => picker.files.length && outcome.of(send, "Sending…");
  return stack(field(label, picker), outcome.root);
}

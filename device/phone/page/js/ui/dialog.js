// Dialogs, which are in the page only while they are open.

import { button, row } from "./controls.js";
import { element, make } from "./dom.js";

/** @param {string} label @param {string} className @param {...Child} children */
export function openDialog(label, className, ...children) {
  const dialog = make("dialog", { className, ariaLabel: label }, ...children);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

// Resolves if the user agrees, and is aborted if not. The safe button comes first, and so has the focus.
/** @param {string} question @param {string} text @param {string} verb */
export function confirmed(question, text, verb) {
  return new Promise((resolve, reject) => {
    const buttons = row(button("Cancel", () => dialog.close()), button(verb, () => dialog.close("yes"), "danger"));
    const dialog = openDialog(question, "", element("h2", "", question), element("p", "", text), buttons);
    dialog.addEventListener("close", () => (dialog.returnValue ? resolve() : reject(new DOMException("", "AbortError"))));
  });
}

// Resolves to the key of the button that is tapped, and is aborted if none is.
/** @param {string} question @param {string} text @param {Record<string, string>} labels @returns {Promise<string>} */
export function chosen(question, text, labels) {
  return new Promise((resolve, reject) => {
    const buttons = Object.entries(labels).map(([key, label]) => button(label, () => dialog.close(key)));
    const dialog = openDialog(question, "", element("h2", "", question), element("p", "", text), row(...buttons));
    dialog.addEventListener("close", () => (dialog.returnValue ? resolve(dialog.returnValue) : reject(new DOMException("", "AbortError"))));
  });
}

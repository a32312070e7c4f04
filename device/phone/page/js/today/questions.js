// What the device asks the player on their card: pain after a set, and a programme's questions.

import { Outcome, button, whenChanged } from "../ui/controls.js";
import { element } from "../ui/dom.js";
import { movement } from "../ui/words.js";

export class Questions {
  root = element("div", "stack");
  #device;
  #outcome = new Outcome();

  /** @param {Device} device */
  constructor(device) {
    this.#device = device;
  }

  draw() {
    const { status, state } = this.#device;
    this.#show([status?.unrated, status?.programme, state === "live" && this.#device.may("coach")]);
  }

  #show = whenChanged(/** @param {[string, Status["programme"], boolean]} asked */ ([unrated, programme, mayAnswer]) => {
    /** @param {string} label @param {string} line @param {keyof Replies} type */
    const answer = (label, line, type) => button(label, () => this.#outcome.of(() => this.#device.ask(`for ${this.#device.playerId} ${line}`, type)));
    const parts = [];
    if (unrated && mayAnswer) {
      const scores = Array.from({ length: 11 }, (_, score) => answer(String(score), `pain ${score}`, "status"));
      parts.push(element("p", "level", `Pain after ${movement(unrated).toLowerCase()}? 0 is none, and 10 the worst.`), element("div", "scores", ...scores));
    }
    if (programme) {
      const { header, title, detail, choices } = programme;
      parts.push(element("p", "task", [header, title, !detail.startsWith("SELECT") && detail].filter(Boolean).join(" · ")));
      if (mayAnswer) parts.push(...Object.entries(choices).map(([word, label]) => answer(label, `programme answer ${word}`, "programme_steps")));
    }
    this.root.replaceChildren(...parts, this.#outcome.root);
    this.root.hidden = !parts.length;
  });
}

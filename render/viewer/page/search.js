/** @import {Label, Some} from "./api.js" */
/** @import {Stage} from "./stage.js" */
import { Latest } from "./api.js";
import { byId, element, micrometres, name, row } from "./dom.js";

/** Finds labels as their text is typed, and flies to the one chosen. */
export class Search {
  #stage;
  #input = /** @type {HTMLInputElement} */ (byId("search"));
  #list = byId("labels");
  #requests = new Latest();
  /** @type {Label | undefined} */
  #chosen;

  /** @param {Stage} stage */
  constructor(stage) {
    this.#stage = stage;
    this.#input.addEventListener("input", () => this.#find());
    this.#input.addEventListener("focus", () => this.#find());
    this.#input.addEventListener("keydown", async ({ key }) => {
      if (key !== "Enter") return;
      await this.#find();
      this.#list.querySelector("button")?.click();
    });
    stage.canvas.addEventListener("pointerdown", () => this.#close());
    stage.overlays.push((pen) => {
      if (!this.#chosen) return;
      pen.ring(this.#chosen.at, 7);
      pen.stroke("#fff", "#000a", 2);
      pen.caption(this.#chosen.text, this.#chosen.at, "#fff");
    });
  }

  clear() {
    this.#chosen = undefined;
    this.#close();
    this.#stage.redraw();
  }

  #close() {
    this.#requests.cancel();
    this.#list.hidden = true;
    this.#input.blur();
  }

  async #find() {
    if (!this.#input.value) {
      this.#requests.cancel();
      this.#list.replaceChildren();
      this.#list.hidden = true;
      return;
    }
    /** @type {Some<Label>} */
    const { found, more } = await this.#requests.json("labels", { text: this.#input.value });
    this.#list.replaceChildren(...found.map((label) => this.#row(label)));
    if (more || !found.length) this.#list.append(element("p", "dim", more ? "There are more. Type on to narrow them." : "No label matches."));
    this.#list.hidden = false;
  }

  /** @param {Label} label */
  #row(label) {
    const choose = () => {
      this.#chosen = label;
      this.#close();
      this.#stage.visit([...label.at, ...label.at], 5);
    };
    const line = row("", choose, name(label.text), element("span", "dim", `${label.layer} at ${micrometres(this.#stage.chip.unit, ...label.at)}`));
    return Object.assign(line, { title: `in ${label.cell}` });
  }
}

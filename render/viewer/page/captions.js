/** @import {Label, Outline, Some} from "./api.js" */
/** @import {Pen} from "./pen.js" */
/** @import {Stage} from "./stage.js" */
import { Latest } from "./api.js";
import { byId } from "./dom.js";

/**
 * Things that a button draws over the layout, fetched for each view.
 * @template T
 */
export class Captions {
  #stage;
  #button;
  #requests = new Latest();
  /** @type {T[]} */
  #found = [];

  /**
   * @param {Stage} stage
   * @param {string} id of the button, and the path to ask
   * @param {(pen: Pen, found: T[]) => void} draw
   */
  constructor(stage, id, draw) {
    this.id = id;
    this.#stage = stage;
    this.#button = byId(id);
    this.#button.addEventListener("click", () => (this.shown = !this.shown));
    stage.addEventListener("open", () => this.#clear());
    stage.addEventListener("settle", () => this.shown && this.#fetch());
    stage.overlays.push((pen) => draw(pen, this.#found));
  }

  get shown() {
    return this.#button.ariaPressed === "true";
  }

  set shown(shown) {
    this.#button.ariaPressed = String(shown);
    this.#clear();
    this.#stage.refresh();
  }

  #clear() {
    this.#requests.cancel();
    this.#found = [];
  }

  async #fetch() {
    /** @type {Some<T>} */
    const { found } = await this.#requests.json(this.id, this.#stage.view);
    this.#found = found;
    this.#stage.redraw();
  }
}

/**
 * @param {Pen} pen
 * @param {Outline[]} outlines
 */
export function drawOutlines(pen, outlines) {
  for (const { corners } of outlines) pen.line([...corners, corners[0]]);
  pen.stroke("#cbd5e1", "#0006", 1);
  for (const { name, corners } of outlines) pen.title(name, corners, "#7dd3fc");
}

/**
 * @param {Pen} pen
 * @param {Label[]} labels
 */
export function drawLabels(pen, labels) {
  for (const { text, at } of labels) if (pen.note(text, at, "#fff")) pen.ring(at, 1);
  pen.stroke("#fff", "#000a", 1.5);
}

/** @import {Layer} from "./api.js" */
/** @import {Stage} from "./stage.js" */
import { byId, element, name } from "./dom.js";

/** The list of layers, with the top of the stack first. */
export class Layers {
  #stage;
  #boxes;

  /** @param {Stage} stage */
  constructor(stage) {
    this.#stage = stage;
    this.#boxes = stage.chip.layers.map((layer) => {
      const box = Object.assign(element("input", "swatch"), { type: "checkbox", value: layer.layer });
      box.style.setProperty("--ink", layer.color);
      box.addEventListener("change", () => this.#apply());
      return box;
    });
    const rows = stage.chip.layers.map((layer, i) => {
      const label = element("label", "row", this.#boxes[i], name(layer.name || layer.layer));
      label.append(element("span", "dim", layer.name && layer.layer));
      label.addEventListener("dblclick", () => this.#show((other) => other === layer));
      return label;
    });
    /** @param {boolean} shown */
    const group = (shown) => rows.filter((_, i) => stage.chip.layers[i].shown === shown).reverse();
    for (const label of group(true).concat(group(false))) byId("layers").append(label);
    byId("all").addEventListener("click", () => this.#show(() => true));
    byId("none").addEventListener("click", () => this.#show(() => false));
    byId("usual").addEventListener("click", () => this.#show((layer) => layer.shown));
  }

  /** The layers that differ from how the viewer began. */
  get toggled() {
    return this.#stage.chip.layers.filter((layer, i) => layer.shown !== this.#boxes[i].checked).map(({ layer }) => layer);
  }

  set toggled(layers) {
    this.#show(({ layer, shown }) => shown !== layers.includes(layer));
  }

  /** @param {(layer: Layer) => boolean} wanted */
  #show(wanted) {
    this.#stage.chip.layers.forEach((layer, i) => (this.#boxes[i].checked = wanted(layer)));
    this.#apply();
  }

  #apply() {
    this.#stage.layers = this.#boxes.map((box) => Number(box.checked)).join("");
    this.#stage.refresh();
  }
}

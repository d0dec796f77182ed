/** @import {Layer} from "./api.js" */
/** @import {Stage} from "./stage.js" */
import { byId, element, name } from "./dom.js";

/** The list of layers, with the top of the stack first. Layers that are raised are drawn over the others, which are dimmed. */
export class Layers {
  #stage;
  #all;
  #rows;
  /** @type {Map<string, boolean>} whether to show each layer that the user has switched. The server chooses for the rest. */
  #chosen = new Map();
  /** @type {Set<string>} */
  #raised = new Set();

  /** @param {Stage} stage */
  constructor(stage) {
    this.#stage = stage;
    this.#all = stage.chip.layers;
    this.#rows = this.#all.map((layer) => this.#row(layer));
    /** @param {boolean} shown */
    const group = (shown) => this.#rows.filter((_, i) => this.#all[i].shown === shown).reverse();
    for (const { label } of group(true).concat(group(false))) byId("layers").append(label);
    byId("all").addEventListener("click", () => this.#show(() => true));
    byId("none").addEventListener("click", () => this.#show(() => false));
    byId("usual").addEventListener("click", () => (this.chosen = { on: [], off: [] }));
    this.#apply();
  }

  /** The layers that the user has switched. */
  get chosen() {
    /** @param {boolean} shown */
    const those = (shown) => [...this.#chosen.keys()].filter((layer) => this.#chosen.get(layer) === shown);
    return { on: those(true), off: those(false) };
  }

  set chosen({ on, off }) {
    this.#chosen = new Map([...on, ...off].map((layer) => [layer, on.includes(layer)]));
    this.raised = [];
  }

  get raised() {
    return this.#all.map(({ layer }) => layer).filter((layer) => this.#raised.has(layer));
  }

  set raised(layers) {
    this.#raised = new Set(layers);
    this.#apply();
  }

  /** @param {Layer} layer */
  #row(layer) {
    const box = Object.assign(element("input", "swatch"), { type: "checkbox", value: layer.layer });
    box.style.setProperty("--ink", layer.color);
    box.addEventListener("change", () => {
      this.#chosen.set(layer.layer, box.checked);
      this.#raised.delete(layer.layer);
      this.#apply();
    });
    const label = element("label", "row", box, name(layer.name || layer.layer), element("span", "dim", layer.name && layer.layer));
    label.addEventListener("dblclick", () => this.#show((other) => other === layer));
    return { box, label };
  }

  /** @param {(layer: Layer) => boolean} wanted */
  #show(wanted) {
    this.#chosen = new Map(this.#all.map((layer) => [layer.layer, wanted(layer)]));
    this.raised = [];
  }

  #apply() {
    const flags = this.#all.map(({ layer, shown }) => (this.#raised.has(layer) ? 2 : Number(this.#chosen.get(layer) ?? shown)));
    this.#rows.forEach(({ box, label }, i) => {
      box.checked = flags[i] > 0;
      label.classList.toggle("raised", flags[i] === 2);
    });
    this.#stage.layers = flags.join("");
    this.#stage.refresh();
  }
}

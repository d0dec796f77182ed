/** @import {Net as Traced, Point} from "./api.js" */
/** @import {Stage} from "./stage.js" */
import { Latest } from "./api.js";
import { byId, count } from "./dom.js";

/** Lights up all that is connected to a shape, by dimming the rest. */
export class Net {
  #stage;
  #requests = new Latest();
  /** @type {Traced["found"]} lowest layer first */
  #shapes = [];

  /** @param {Stage} stage */
  constructor(stage) {
    this.#stage = stage;
    stage.overlays.push((pen) => {
      if (this.#shapes.length) pen.veil(0.7);
      this.#shapes.forEach(({ layer, box, points }, i, all) => {
        if (pen.sees(box)) pen.area(points);
        if (all[i + 1]?.layer !== layer) pen.fill(stage.chip.layers[layer]?.color ?? "#fff");
      });
    });
  }

  /**
   * @param {Point} at
   * @param {number} layer
   */
  async light([x, y], layer) {
    /** @type {Traced} */
    const { found, more, names } = await this.#requests.json("net", { cell: this.#stage.cell.name, x, y, layer });
    this.#shapes = found.sort((a, b) => a.layer - b.layer);
    const size = `${more ? "the nearest " : ""}${count(found.length)} ${found.length === 1 ? "shape" : "shapes"}`;
    byId("net").textContent = found.length ? `${["Net", names.join(", ")].join(" ").trim()}: ${size}` : "";
    this.#stage.redraw();
  }

  clear() {
    this.#requests.cancel();
    this.#shapes = [];
    byId("net").textContent = "";
  }
}

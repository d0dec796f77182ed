/** @import {Point, Shape, Some} from "./api.js" */
/** @import {Stage} from "./stage.js" */
import { Latest } from "./api.js";
import { byId, element, markCurrent, micrometres, name, row } from "./dom.js";
import { Net } from "./net.js";

/** Lists the shapes under a click, each with its chain of cells, outlines one of them, and lights up its net. */
export class Inspector {
  #stage;
  #net;
  #card = byId("shapes");
  #requests = new Latest();
  /** @type {Point[]} */
  #outline = [];

  /** @param {Stage} stage */
  constructor(stage) {
    this.#stage = stage;
    this.#net = new Net(stage);
    stage.addEventListener("open", () => this.clear());
    stage.overlays.push((pen) => {
      pen.line(this.#outline);
      pen.stroke("#fff", "#000a", 1.5);
    });
  }

  /** @param {Point} at */
  async inspect([x, y]) {
    /** @type {Some<Shape>} */
    const { found, more } = await this.#requests.json("shapes", { cell: this.#stage.cell.name, x, y, layers: this.#stage.layers });
    const place = `${micrometres(this.#stage.chip.unit, x, y)} µm`;
    const rows = found.map((shape) => this.#row(shape, [x, y]));
    this.clear();
    this.#card.replaceChildren(element("p", "dim", found.length ? `At ${place}` : `Nothing shown lies at ${place}`), ...rows);
    if (more) this.#card.append(element("p", "dim", "More lie here. Hide some layers to see them."));
    this.#card.hidden = false;
    rows[Math.max(found.findIndex(({ wiring }) => wiring), 0)]?.click();
  }

  clear() {
    this.#requests.cancel();
    this.#net.clear();
    this.#card.hidden = true;
    this.#outline = [];
    this.#stage.redraw();
  }

  /**
   * @param {Shape} shape
   * @param {Point} at
   */
  #row({ layer, kind, box, points, chain }, at) {
    const { layers, unit } = this.#stage.chip;
    const swatch = element("span", "swatch");
    swatch.style.setProperty("--ink", layers[layer].color);
    const size = `${kind} ${micrometres(unit, box[2] - box[0])} × ${micrometres(unit, box[3] - box[1])}`;
    const choose = () => {
      this.#outline = [...points, points[0]];
      this.#net.light(at, layer);
      markCurrent(this.#card, line);
      this.#stage.redraw();
    };
    const title = name(layers[layer].name || layers[layer].layer);
    const line = row("", choose, swatch, title, element("span", "dim", size), element("span", "dim chain", chain.join(" › ")));
    return line;
  }
}

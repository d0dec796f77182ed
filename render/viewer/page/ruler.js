/** @import {Point, Snapped} from "./api.js" */
/** @import {Stage} from "./stage.js" */
import { Latest, json } from "./api.js";
import { byId, micrometres } from "./dom.js";
import { middle } from "./pen.js";

const COLOR = "#fde047";
const SNAP_PIXELS = 12;

/** Measures between two clicks, each of which snaps to an edge. */
export class Ruler {
  active = false;
  #stage;
  /** @type {[Snapped, Snapped] | undefined} */
  #ends;
  #open = false;
  /** @type {Snapped | undefined} where a click would land */
  #hover;
  #moves = new Latest();
  /** @type {Promise<void>} a click needs the answer to the one before */
  #clicks = Promise.resolve();

  /** @param {Stage} stage */
  constructor(stage) {
    this.#stage = stage;
    byId("ruler").addEventListener("click", () => this.use(!this.active));
    stage.addEventListener("open", () => this.use(this.active));
    stage.overlays.push((pen) => {
      if (this.#hover?.edge) {
        pen.line(this.#hover.edge);
        pen.ring(this.#hover.at, 5);
        pen.stroke(`${COLOR}b0`, "#0006", 1);
      }
      if (!this.#ends) return;
      const [from, to] = this.#ends.map(({ at }) => at);
      pen.line([from, to]);
      pen.ring(from, 2.5);
      pen.ring(to, 2.5);
      pen.stroke(COLOR, "#000a", 1.5);
      pen.caption(this.#length(from, to), middle([...from, ...to]), COLOR);
    });
  }

  /** @param {boolean} active */
  use(active) {
    this.active = active;
    this.#moves.cancel();
    this.#ends = this.#hover = undefined;
    this.#open = false;
    byId("ruler").ariaPressed = String(active);
    byId("measure").textContent = active ? "Click two points. Shift keeps to an axis, and Alt does not snap." : "";
    this.#stage.redraw();
  }

  /** @param {MouseEvent} event */
  click(event) {
    const cursor = this.#stage.pointOf(event);
    const land = async () => {
      const end = await this.#snap(cursor, event, json);
      if (!this.active) return;
      this.#moves.cancel();
      this.#stretch(this.#open && this.#ends ? this.#ends[0] : end, end);
      this.#open = !this.#open;
    };
    this.#clicks = this.#clicks.then(land, land);
  }

  /** @param {MouseEvent} event */
  async move(event) {
    if (!this.active) return;
    this.#hover = await this.#snap(this.#stage.pointOf(event), event, (path, query) => this.#moves.json(path, query));
    if (this.#open && this.#ends) this.#stretch(this.#ends[0], this.#hover);
    this.#stage.redraw();
  }

  /**
   * @param {Point} cursor
   * @param {MouseEvent} keys
   * @param {typeof json} ask
   * @returns {Promise<Snapped>}
   */
  async #snap(cursor, { shiftKey, altKey }, ask) {
    const from = this.#open ? this.#ends?.[0].at : undefined;
    const level = from && Math.abs(cursor[0] - from[0]) > Math.abs(cursor[1] - from[1]);
    /** @type {(at: Point) => Point} */
    const straighten = (at) => (!from || !shiftKey ? at : level ? [at[0], from[1]] : [from[0], at[1]]);
    const [x, y] = straighten(cursor);
    const { cell, layers, camera } = this.#stage;
    const reach = altKey ? 0 : SNAP_PIXELS * devicePixelRatio * camera.pixel;
    /** @type {Snapped} */
    const snapped = await ask("snap", { cell: cell.name, layers, x, y, reach, ...(from && { fromX: from[0], fromY: from[1] }) });
    return { ...snapped, at: straighten(snapped.at) };
  }

  /** @param {[Snapped, Snapped]} ends */
  #stretch(...ends) {
    this.#ends = ends;
    const { unit, layers } = this.#stage.chip;
    const [from, to] = ends.map(({ at }) => at);
    const [dx, dy] = [0, 1].map((axis) => micrometres(unit, to[axis] - from[axis]));
    const [first, second] = ends.map(({ edge, layer }) => (edge ? layers[layer].name || layers[layer].layer : "no edge"));
    byId("measure").textContent = `${this.#length(from, to)} (Δx ${dx}, Δy ${dy}), from ${first} to ${second}`;
    this.#stage.redraw();
  }

  /**
   * @param {Point} from
   * @param {Point} to
   */
  #length(from, to) {
    return `${micrometres(this.#stage.chip.unit, Math.hypot(to[0] - from[0], to[1] - from[1]))} µm`;
  }
}

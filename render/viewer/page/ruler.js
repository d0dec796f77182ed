/** @import {Point} from "./api.js" */
/** @import {Stage} from "./stage.js" */
import { byId, micrometres } from "./dom.js";
import { middle } from "./pen.js";

const COLOR = "#fde047";

/** Measures between two clicks. */
export class Ruler {
  active = false;
  #stage;
  /** @type {[Point, Point] | undefined} */
  #ends;
  #open = false;

  /** @param {Stage} stage */
  constructor(stage) {
    this.#stage = stage;
    byId("ruler").addEventListener("click", () => this.use(!this.active));
    stage.overlays.push((pen) => {
      if (!this.#ends) return;
      const [from, to] = this.#ends;
      pen.line(this.#ends);
      pen.ring(from, 2.5);
      pen.ring(to, 2.5);
      pen.stroke(COLOR, "#000a", 1.5);
      pen.caption(this.#length(from, to), middle([...from, ...to]), COLOR);
    });
  }

  /** @param {boolean} active */
  use(active) {
    this.active = active;
    this.#ends = undefined;
    this.#open = false;
    byId("ruler").setAttribute("aria-pressed", String(active));
    byId("measure").textContent = active ? "Click two points. Shift keeps the ruler to an axis." : "";
    this.#stage.redraw();
  }

  /**
   * @param {Point} at
   * @param {boolean} straight
   */
  click(at, straight) {
    this.move(at, straight);
    this.#open = !this.#open;
    if (this.#open) this.#ends = [at, at];
    this.#stage.redraw();
  }

  /**
   * @param {Point} at
   * @param {boolean} straight
   */
  move(at, straight) {
    if (!this.#open || !this.#ends) return;
    const [from] = this.#ends;
    /** @type {Point} */
    const onAxis = Math.abs(at[0] - from[0]) > Math.abs(at[1] - from[1]) ? [at[0], from[1]] : [from[0], at[1]];
    const to = straight ? onAxis : at;
    this.#ends = [from, to];
    const { unit } = this.#stage.chip;
    byId("measure").textContent = `${this.#length(from, to)} (Δx ${micrometres(unit, to[0] - from[0])}, Δy ${micrometres(unit, to[1] - from[1])})`;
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

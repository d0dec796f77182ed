/** @import {Box, Mark, Point, Report} from "./api.js" */
/** @import {Stage} from "./stage.js" */
import { Latest } from "./api.js";
import { byId, element } from "./dom.js";
import { middle } from "./pen.js";

export const [FAULT, WAIVED] = ["#ff1f3d", "#15803d"];

// In the page's pixels.
const RING = 8;
const NEAR = 5;

/** The markers on the canvas, and the buttons that hide them all, or those of one rule. */
export class Markers {
  #stage;
  #rules;
  #button = byId("markers");
  #requests = new Latest();
  /** @type {Mark[]} */
  #marks = [];
  /** @type {HTMLElement[]} by rule: pressed while its markers are shown */
  #eyes;

  /**
   * @param {Stage} stage
   * @param {Report} report
   */
  constructor(stage, { rules, window }) {
    this.#stage = stage;
    this.#rules = rules;
    this.#eyes = rules.map(({ id }) => {
      const eye = element("button", "eye");
      Object.assign(eye, { ariaPressed: "true", title: `Show or hide the markers of ${id}` }).addEventListener("click", () => {
        eye.ariaPressed = String(eye.ariaPressed !== "true");
        stage.refresh();
      });
      return eye;
    });
    this.#button.hidden = rules.length === 0;
    stage.addEventListener("settle", () => this.fetch());
    stage.addEventListener("open", () => {
      this.#requests.cancel();
      this.#marks = [];
    });
    stage.overlays.push((pen) => {
      if (window && stage.cell.name === stage.chip.top) {
        pen.box(window, RING);
        pen.stroke("#fde047", "#000a", 1);
        pen.title("The window that was checked", [[window[0], window[1]], [window[2], window[3]]], "#fde047");
      }
      const visible = this.#visible;
      for (const ticked of [true, false]) {
        for (const mark of visible) if (mark.ticked === ticked) pen.mark(mark, RING);
        pen.stroke("#fff", ticked ? WAIVED : FAULT, 1.2);
      }
    });
  }

  get shown() {
    return this.#button.ariaPressed === "true";
  }

  set shown(shown) {
    this.#button.ariaPressed = String(shown);
    this.#stage.refresh();
  }

  /** The ids of the rules whose markers are hidden. */
  get hidden() {
    return this.#rules.filter((_, i) => this.#hides(i)).map(({ id }) => id);
  }

  set hidden(ids) {
    this.#rules.forEach(({ id }, i) => (this.#eyes[i].ariaPressed = String(!ids.includes(id))));
    this.#stage.refresh();
  }

  /** @param {number} rule */
  eye(rule) {
    return this.#eyes[rule];
  }

  async fetch() {
    if (!this.shown) return;
    const hidden = this.#rules.flatMap((_, i) => (this.#hides(i) ? [i] : [])).join();
    this.#marks = await this.#requests.json("marks", { ...this.#stage.view, hidden });
    this.#stage.redraw();
  }

  /**
   * Returns the markers that a click at a point would choose, the nearest first.
   * @param {Point} point
   */
  at(point) {
    const pixel = this.#stage.camera.pixel * devicePixelRatio;
    /** @param {Mark} mark */
    const distance = (mark) => {
      if (this.isRinged(mark)) return distanceTo([...middle(mark.box), ...middle(mark.box)], point) - RING * pixel;
      return isBetween(mark, point) ? 0 : mark.edges.reduce((least, edge) => Math.min(least, distanceTo(edge, point)), Infinity);
    };
    const near = this.#visible.map((mark) => ({ mark, away: distance(mark) })).filter(({ away }) => away <= NEAR * pixel);
    return near.sort((a, b) => a.away - b.away).map(({ mark }) => mark);
  }

  /** @param {Mark} mark */
  isRinged({ box }) {
    return Math.max(box[2] - box[0], box[3] - box[1]) < 1.5 * RING * this.#stage.camera.pixel * devicePixelRatio;
  }

  /** @param {number} rule */
  #hides(rule) {
    return this.#eyes[rule].ariaPressed !== "true";
  }

  get #visible() {
    return this.shown ? this.#marks.filter(({ rule }) => !this.#hides(rule)) : [];
  }
}

/**
 * Returns whether a point lies between a pair of edges that run along an axis.
 * @param {Mark} mark
 * @param {Point} point
 */
function isBetween({ box, edges }, [x, y]) {
  const straight = edges.length === 2 && edges.every(([x0, y0, x1, y1]) => x0 === x1 || y0 === y1);
  return straight && x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3];
}

/**
 * @param {Box} edge
 * @param {Point} point
 */
function distanceTo([x0, y0, x1, y1], [x, y]) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const part = Math.min(Math.max(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1), 0), 1);
  return Math.hypot(x0 + part * dx - x, y0 + part * dy - y);
}

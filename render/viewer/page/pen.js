/** @import {Box, Mark, Point} from "./api.js" */
/** @import {Camera} from "./camera.js" */

/** Draws over the tiles. Positions are the layout's, and widths are the page's pixels. */
export class Pen {
  #context;
  #camera;

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Camera} camera
   */
  constructor(context, camera) {
    this.#context = context;
    this.#camera = camera;
    context.lineCap = context.lineJoin = "round";
    context.beginPath();
  }

  /** @param {Point[]} points */
  line(points) {
    points.forEach((point, i) => this.#context[i ? "lineTo" : "moveTo"](...this.#camera.toScreen(...point)));
  }

  /**
   * @param {Point} centre
   * @param {number} radius
   */
  ring(centre, radius) {
    const [x, y] = this.#camera.toScreen(...centre);
    this.#context.moveTo(x + radius * devicePixelRatio, y);
    this.#context.arc(x, y, radius * devicePixelRatio, 0, 2 * Math.PI);
  }

  /**
   * Adds a marker's edges, or a ring around them if they are too small to see.
   * @param {Mark} mark
   * @param {number} radius
   */
  mark({ box, edges }, radius) {
    const size = Math.max(box[2] - box[0], box[3] - box[1]) / this.#camera.pixel / devicePixelRatio;
    if (size < 1.5 * radius) this.ring(middle(box), radius);
    if (size < radius / 2) return;
    for (const [x0, y0, x1, y1] of edges) this.line([[x0, y0], [x1, y1]]);
  }

  /**
   * Strokes all that was added since the last stroke, twice, so that it stands out on any layer.
   * @param {string} core
   * @param {string} halo
   * @param {number} width of the core
   */
  stroke(core, halo, width) {
    Object.assign(this.#context, { strokeStyle: halo, lineWidth: (width + 3) * devicePixelRatio }).stroke();
    Object.assign(this.#context, { strokeStyle: core, lineWidth: width * devicePixelRatio }).stroke();
    this.#context.beginPath();
  }

  /**
   * Writes a caption above a point.
   * @param {string} text
   * @param {Point} at
   * @param {string} color
   */
  caption(text, at, color) {
    const [x, y] = this.#camera.toScreen(...at);
    const size = 13 * devicePixelRatio;
    const context = Object.assign(this.#context, { font: `600 ${size}px system-ui, sans-serif`, textAlign: "center" });
    const width = context.measureText(text).width + size;
    Object.assign(context, { fillStyle: "#0b0e14e0" }).fillRect(x - width / 2, y - 2.7 * size, width, 1.6 * size);
    Object.assign(context, { fillStyle: color }).fillText(text, x, y - 1.55 * size);
  }
}

/**
 * @param {Box} box
 * @returns {Point}
 */
export const middle = ([left, bottom, right, top]) => [(left + right) / 2, (bottom + top) / 2];

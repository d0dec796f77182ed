/** @import {Box, Mark, Point} from "./api.js" */
/** @import {Camera} from "./camera.js" */

/** Draws over the tiles. Positions are the layout's, and widths are the page's pixels. */
export class Pen {
  #context;
  #camera;
  /** @type {Box[]} the texts written so far, in pixels */
  #written = [];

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

  /** @param {Box} box */
  sees([left, bottom, right, top]) {
    const [x0, y0] = this.#camera.toScreen(left, top);
    const [x1, y1] = this.#camera.toScreen(right, bottom);
    return x1 >= 0 && y1 >= 0 && x0 <= this.#camera.canvas.width && y0 <= this.#camera.canvas.height;
  }

  /**
   * Adds a polygon to be filled. All run the same way round, so that none cuts a hole in another.
   * @param {Point[]} points
   */
  area(points) {
    const twice = points.reduce((sum, [x, y], i) => {
      const [nextX, nextY] = points[(i + 1) % points.length];
      return sum + (x - nextX) * (y + nextY);
    }, 0);
    this.line(twice < 0 ? [points[0], ...[...points].reverse()] : [...points, points[0]]);
  }

  /**
   * Adds a box, or a ring around it if it is too small to see.
   * @param {Box} box
   * @param {number} radius
   */
  box([left, bottom, right, top], radius) {
    if (Math.max(right - left, top - bottom) < radius * this.#camera.pixel * devicePixelRatio) this.ring(middle([left, bottom, right, top]), radius);
    else this.line([[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]);
  }

  /**
   * Adds a line with a bar across each end.
   * @param {Point} from
   * @param {Point} to
   */
  dimension([x0, y0], [x1, y1]) {
    const scale = (7 * devicePixelRatio * this.#camera.pixel) / Math.hypot(x1 - x0, y1 - y0);
    const [dx, dy] = [(y1 - y0) * scale, (x0 - x1) * scale];
    this.line([[x0, y0], [x1, y1]]);
    for (const [x, y] of [[x0, y0], [x1, y1]]) this.line([[x - dx, y - dy], [x + dx, y + dy]]);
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
   * Fills all that was added since the last stroke or fill. Its edge keeps a thin wire in sight from afar.
   * @param {string} color
   */
  fill(color) {
    const context = Object.assign(this.#context, { fillStyle: color, strokeStyle: color, lineWidth: devicePixelRatio, globalAlpha: 0.7 });
    context.fill();
    Object.assign(context, { globalAlpha: 1 }).stroke();
    context.beginPath();
  }

  /**
   * Dims all that has been drawn.
   * @param {number} opacity
   */
  veil(opacity) {
    Object.assign(this.#context, { fillStyle: `rgb(11 14 20 / ${opacity})` }).fillRect(0, 0, this.#camera.canvas.width, this.#camera.canvas.height);
  }

  /**
   * Writes a small text beside a point, unless it would lie on another. It returns whether it did.
   * @param {string} text
   * @param {Point} at
   * @param {string} color
   * @param {"above" | "below"} side
   */
  note(text, at, color, side = "above") {
    const [x, y] = this.#camera.toScreen(...at);
    return this.#write(text, x + 4 * devicePixelRatio, y + (side === "above" ? -16 : 4) * devicePixelRatio, Infinity, color);
  }

  /**
   * Writes a small text in the upper left corner of what is in sight of an outline, if it fits.
   * @param {string} text
   * @param {Point[]} corners
   * @param {string} color
   */
  title(text, corners, color) {
    const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => this.#camera.toScreen(...corner)[axis]));
    const [left, top] = [xs, ys].map((values) => Math.max(Math.min(...values), 0) + 2 * devicePixelRatio);
    if (Math.max(...ys) - top > 15 * devicePixelRatio) this.#write(text, left, top, Math.max(...xs) - left, color);
  }

  /**
   * @param {string} text
   * @param {number} x of its upper left corner, in pixels
   * @param {number} y
   * @param {number} room
   * @param {string} color
   */
  #write(text, x, y, room, color) {
    const size = 11 * devicePixelRatio;
    const context = Object.assign(this.#context, { font: `${size}px system-ui, sans-serif`, textAlign: "left" });
    const [width, height] = [context.measureText(text).width + size / 2, 1.3 * size];
    if (width > room || this.#written.some(([x0, y0, x1, y1]) => x < x1 && x0 < x + width && y < y1 && y0 < y + height)) return false;
    this.#written.push([x, y, x + width, y + height]);
    Object.assign(context, { fillStyle: "#0b0e14c8" }).fillRect(x, y, width, height);
    Object.assign(context, { fillStyle: color }).fillText(text, x + size / 4, y + size);
    return true;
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

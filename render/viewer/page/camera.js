/** @import {Box, Chip, Point} from "./api.js" */

/** Where the canvas looks. Pixels are the screen's own, so tiles at a whole level are shown one to one. */
export class Camera {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Chip["tiles"]} levels
   * @param {number} x the middle of the canvas
   * @param {number} y
   * @param {number} level
   */
  constructor(canvas, levels, x = 0, y = 0, level = 0) {
    this.canvas = canvas;
    this.levels = levels;
    this.x = x;
    this.y = y;
    this.level = level;
  }

  /** The side of a pixel. */
  get pixel() {
    return 2 ** (this.level / this.levels.levelsPerOctave);
  }

  /** @returns {Box} */
  get window() {
    const [left, top] = this.fromScreen([0, 0]);
    const [right, bottom] = this.fromScreen([this.canvas.width, this.canvas.height]);
    return [left, bottom, right, top];
  }

  /**
   * @param {number} x
   * @param {number} y
   * @returns {Point}
   */
  toScreen(x, y) {
    return [(x - this.x) / this.pixel + this.canvas.width / 2, (this.y - y) / this.pixel + this.canvas.height / 2];
  }

  /**
   * @param {Point} at
   * @returns {Point}
   */
  fromScreen([x, y]) {
    return [this.x + (x - this.canvas.width / 2) * this.pixel, this.y - (y - this.canvas.height / 2) * this.pixel];
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} level
   */
  at(x, y, level) {
    const within = Math.min(Math.max(level, this.levels.nearest), this.levels.farthest);
    return new Camera(this.canvas, this.levels, x, y, within);
  }

  /** @param {Point} by pixels that the layout moves */
  panned([dx, dy]) {
    return this.at(this.x - dx * this.pixel, this.y + dy * this.pixel, this.level);
  }

  /**
   * @param {number} levels more for farther out
   * @param {Point} about the pixel that stays still
   */
  zoomed(levels, about = [this.canvas.width / 2, this.canvas.height / 2]) {
    const zoomed = this.at(this.x, this.y, this.level + levels);
    const [x, y] = zoomed.toScreen(...this.fromScreen(about));
    return zoomed.panned([about[0] - x, about[1] - y]);
  }

  /**
   * Returns the nearest view that holds a box.
   * @param {Box} box
   */
  framing([left, bottom, right, top]) {
    const pixel = Math.max((right - left) / this.canvas.width, (top - bottom) / this.canvas.height);
    const hair = 0.01; // so that a view read from the address keeps its level
    return this.at((left + right) / 2, (bottom + top) / 2, Math.ceil(Math.log2(pixel) * this.levels.levelsPerOctave - hair));
  }

  /**
   * Returns the view on the way to another. A point that both show in the same place stays there.
   * @param {Camera} to
   * @param {number} part from 0 to 1
   */
  toward(to, part) {
    const level = this.level + (to.level - this.level) * part;
    const moved = to.level === this.level ? part : (this.at(0, 0, level).pixel - this.pixel) / (to.pixel - this.pixel);
    return this.at(this.x + (to.x - this.x) * moved, this.y + (to.y - this.y) * moved, level);
  }
}

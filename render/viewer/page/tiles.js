/** @import {Chip, Frame} from "./api.js" */
/** @import {Camera} from "./camera.js" */
import { request } from "./api.js";
import { complain } from "./dom.js";

/** @typedef {{cell: string, layers: string, level: number, x: number, y: number}} Place */
/** @typedef {Place & {image: ImageBitmap}} Tile */

const SPARE_TILES = 400;

/** @param {Place} place */
const keyOf = ({ cell, layers, level, x, y }) => `${layers} ${level} ${x} ${y} ${cell}`;

/** Fetches the tiles that a view needs, and draws the best that have come. */
export class Tiles {
  /** @type {Map<string, Tile>} least recently wanted first */
  #kept = new Map();
  /** @type {Map<string, AbortController>} */
  #coming = new Map();
  /** @type {Place[]} */
  #wanted = [];
  #chip;
  #changed;

  /**
   * @param {Chip} chip
   * @param {() => void} changed
   */
  constructor(chip, changed) {
    this.#chip = chip;
    this.#changed = changed;
  }

  get busy() {
    return this.#coming.size > 0;
  }

  /**
   * Asks for a view's tiles, from the middle outward, and abandons all others.
   * @param {Camera} camera at a whole level
   * @param {Frame} cell
   * @param {string} layers
   */
  want(camera, { name, extent }, layers) {
    const side = this.#chip.tiles.side * camera.pixel;
    const view = camera.window;
    /** @param {Place} place */
    const distance = ({ x, y }) => Math.hypot((x + 0.5) * side - camera.x, (y + 0.5) * side - camera.y);
    this.#wanted = [];
    for (let y = Math.floor(Math.max(view[1], extent[1]) / side); y * side < Math.min(view[3], extent[3]); y++) {
      for (let x = Math.floor(Math.max(view[0], extent[0]) / side); x * side < Math.min(view[2], extent[2]); x++) {
        this.#wanted.push({ cell: name, layers, level: camera.level, x, y });
      }
    }
    const keys = new Set(this.#wanted.map(keyOf));
    for (const [key, coming] of this.#coming) {
      if (keys.has(key)) continue;
      coming.abort();
      this.#coming.delete(key);
    }
    for (const place of this.#wanted.sort((a, b) => distance(a) - distance(b))) {
      const tile = this.#kept.get(keyOf(place));
      if (tile) this.#keep(tile);
      else if (!this.#coming.has(keyOf(place))) this.#fetch(place);
    }
  }

  /** @param {Place} place */
  async #fetch(place) {
    const coming = new AbortController();
    this.#coming.set(keyOf(place), coming);
    try {
      const response = await request("tile", place, { signal: coming.signal });
      this.#keep({ ...place, image: await createImageBitmap(await response.blob()) });
    } catch (error) {
      complain(error);
    }
    if (this.#coming.get(keyOf(place)) === coming) this.#coming.delete(keyOf(place));
    this.#changed();
  }

  /** @param {Tile} tile */
  #keep(tile) {
    this.#kept.delete(keyOf(tile));
    this.#kept.set(keyOf(tile), tile);
    for (const [key, oldest] of this.#kept) {
      if (this.#kept.size <= this.#wanted.length + SPARE_TILES) break;
      oldest.image.close();
      this.#kept.delete(key);
    }
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Camera} camera
   * @param {string} cell
   * @param {boolean} moving
   */
  draw(context, camera, cell, moving) {
    // Until the right tiles come, earlier ones stand in, the most recent on top.
    const tiles = moving || this.busy ? this.#kept.values() : this.#wanted.map((place) => this.#kept.get(keyOf(place)));
    for (const tile of tiles) {
      if (tile?.cell !== cell) continue;
      const side = this.#chip.tiles.side * camera.at(0, 0, tile.level).pixel;
      const [left, top] = camera.toScreen(tile.x * side, (tile.y + 1) * side).map(snap);
      const [right, bottom] = camera.toScreen((tile.x + 1) * side, tile.y * side).map(snap);
      if (right > 0 && bottom > 0 && left < camera.canvas.width && top < camera.canvas.height) {
        context.drawImage(tile.image, left, top, right - left, bottom - top);
      }
    }
  }
}

/**
 * Rounds to a pixel. Views often fall on exact halves, where rounding errors would part neighbours.
 * @param {number} v
 */
const snap = (v) => Math.floor(v + 0.499);

/** @import {Box, Chip, Frame, Point} from "./api.js" */
import { Latest } from "./api.js";
import { Camera } from "./camera.js";
import { byId } from "./dom.js";
import { Pen } from "./pen.js";
import { Tiles } from "./tiles.js";

const SETTLE_MS = 120;

/**
 * The canvas: its cell, its view, its tiles, and what is drawn over them.
 * It fires "open" when it shows another cell, "settle" when the view comes to rest, and "leap" before it goes somewhere else.
 */
export class Stage extends EventTarget {
  canvas = /** @type {HTMLCanvasElement} */ (byId("chip"));
  /** @type {((pen: Pen) => void)[]} */
  overlays = [];
  /** The layers shown, as a 0 or 1 for each, or a 2 for one that is raised. */
  layers = "";

  #context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
  #tiles;
  #flight;
  #opening = new Latest();
  #frame = 0;
  #settling = 0;

  /** @param {Chip} chip */
  constructor(chip) {
    super();
    this.chip = chip;
    /** @type {Frame} */
    this.cell = { name: chip.top, extent: chip.extent, farthest: chip.tiles.farthest };
    /** Where the view is, or is flying to. */
    this.camera = new Camera(this.canvas, chip.tiles);
    this.#flight = { from: this.camera, start: 0, duration: 0 };
    this.#tiles = new Tiles(chip, () => this.redraw());
    this.#measure();
    new ResizeObserver(() => {
      this.#measure();
      this.refresh();
      this.#draw();
    }).observe(this.canvas);
  }

  #measure() {
    this.canvas.width = Math.max(Math.round(this.canvas.clientWidth * devicePixelRatio), 1);
    this.canvas.height = Math.max(Math.round(this.canvas.clientHeight * devicePixelRatio), 1);
  }

  /** The cell and the window shown, as a query takes them. */
  get view() {
    const [left, bottom, right, top] = this.camera.window;
    return { cell: this.cell.name, left, bottom, right, top };
  }

  /** Says that the view is about to be left, so that the browser's Back can return to it. */
  leap() {
    this.dispatchEvent(new Event("leap"));
  }

  /**
   * Shows a cell whole, unless it is the one shown already.
   * @param {string} cell
   */
  async open(cell) {
    this.#opening.cancel();
    if (cell === this.cell.name) return;
    this.cell = await this.#opening.json("frame", { cell });
    this.camera = new Camera(this.canvas, { ...this.chip.tiles, farthest: this.cell.farthest });
    this.fit(0);
    this.dispatchEvent(new Event("open"));
  }

  /**
   * @param {Camera} camera
   * @param {number} duration of the flight there, in milliseconds
   */
  look(camera, duration = 0) {
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.#flight = { from: this.#now(), start: performance.now(), duration: still ? 0 : duration };
    this.camera = camera;
    this.refresh();
  }

  /**
   * Flies to a box, and shows some of its surroundings.
   * @param {Box} box
   * @param {number} around micrometres on each side, at least
   */
  visit([left, bottom, right, top], around) {
    const margin = Math.max(around / this.chip.unit, (right - left) / 12, (top - bottom) / 12);
    this.look(this.camera.framing([left - margin, bottom - margin, right + margin, top + margin]), 450);
  }

  /** @param {number} duration */
  fit(duration) {
    this.look(this.camera.framing(this.cell.extent).zoomed(1), duration);
  }

  /** Fetches what the view and the layers now call for. */
  refresh() {
    byId("trouble").hidden = true;
    queueMicrotask(() => this.#tiles.want(this.camera, this.cell, this.layers)); // by when any of them may have changed
    clearTimeout(this.#settling);
    this.#settling = setTimeout(() => {
      this.#settling = 0;
      this.dispatchEvent(new Event("settle"));
      this.redraw();
    }, SETTLE_MS);
    this.canvas.parentElement?.setAttribute("aria-busy", "true");
    this.redraw();
  }

  redraw() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw();
    });
  }

  /**
   * @param {MouseEvent} event
   * @returns {Point}
   */
  pixelOf(event) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [(event.clientX - left) * devicePixelRatio, (event.clientY - top) * devicePixelRatio];
  }

  /**
   * @param {MouseEvent} event
   * @returns {Point}
   */
  pointOf(event) {
    const [x, y] = this.#now().fromScreen(this.pixelOf(event));
    return [Math.round(x), Math.round(y)];
  }

  #now() {
    const { from, start, duration } = this.#flight;
    const part = (performance.now() - start) / duration;
    return part < 1 ? from.toward(this.camera, 1 - (1 - part) ** 3) : this.camera;
  }

  #draw() {
    const camera = this.#now();
    const moving = camera !== this.camera;
    this.#context.clearRect(0, 0, this.canvas.width, this.canvas.height);
    this.#tiles.draw(this.#context, camera, this.cell.name, moving);
    const pen = new Pen(this.#context, camera);
    for (const overlay of this.overlays) overlay(pen);
    showScale(camera.pixel * devicePixelRatio * this.chip.unit);
    this.canvas.parentElement?.setAttribute("aria-busy", String(moving || this.#tiles.busy || this.#settling !== 0));
    if (moving) this.redraw();
  }
}

/** @param {number} perPixel micrometres */
function showScale(perPixel) {
  const most = 140 * perPixel;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * ([5, 2].find((lead) => lead * power <= most) ?? 1);
  byId("scale-text").textContent = `${Number(length.toPrecision(1))} µm`;
  byId("scale-bar").style.width = `${length / perPixel}px`;
}

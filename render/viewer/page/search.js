/** @import {Label, Some} from "./api.js" */
/** @import {Cells} from "./cells.js" */
/** @import {Stage} from "./stage.js" */
import { Latest } from "./api.js";
import { byId, element, markCurrent, micrometres, name, openButton, row } from "./dom.js";

/** Finds cells and labels as their names are typed, and flies to the one chosen. */
export class Search {
  #stage;
  #cells;
  #input = /** @type {HTMLInputElement} */ (byId("search"));
  #list = byId("found");
  #requests = { cells: new Latest(), labels: new Latest() };
  /** @type {Label | undefined} */
  #chosen;
  /** @type {Promise<void>} keys act on the results of what was typed before them */
  #finding = Promise.resolve();

  /**
   * @param {Stage} stage
   * @param {Cells} cells
   */
  constructor(stage, cells) {
    this.#cells = cells;
    this.#stage = stage;
    for (const type of ["input", "focus"]) this.#input.addEventListener(type, () => (this.#finding = this.#find()));
    this.#input.addEventListener("focus", () => this.#input.select()); // so that a new search replaces the last
    this.#input.addEventListener("keydown", (event) => this.#press(event));
    stage.canvas.addEventListener("pointerdown", () => this.#close());
    stage.addEventListener("open", () => this.clear());
    stage.overlays.push((pen) => {
      if (!this.#chosen) return;
      pen.ring(this.#chosen.at, 7);
      pen.stroke("#fff", "#000a", 2);
      pen.caption(this.#chosen.text, this.#chosen.at, "#fff");
    });
  }

  clear() {
    this.#chosen = undefined;
    this.#close();
    this.#stage.redraw();
  }

  #hide() {
    for (const line of Object.values(this.#requests)) line.cancel();
    this.#list.replaceChildren();
    Object.assign(this.#list, { hidden: true, ariaBusy: "false" });
  }

  #close() {
    this.#hide();
    this.#input.blur();
  }

  /** @param {KeyboardEvent} event */
  async #press(event) {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    await this.#finding;
    const lines = [...this.#list.querySelectorAll(".line")];
    const line = lines.at((lines.findIndex(({ ariaCurrent }) => ariaCurrent) + step) % lines.length);
    if (step) return markCurrent(this.#list, line);
    const button = (event.shiftKey && line?.querySelector(".open")) || line?.querySelector(".row");
    if (button instanceof HTMLElement) button.click();
  }

  async #find() {
    const query = { cell: this.#stage.cell.name, text: this.#input.value.trim() };
    if (!query.text) return this.#hide();
    this.#list.ariaBusy = "true";
    /** @type {[Some<string>, Some<Label>]} */
    const [cells, labels] = await Promise.all([this.#requests.cells.json("cells", query), this.#requests.labels.json("labels", query)]);
    /** @param {string} text */
    const inexact = (text) => Number(text.toLowerCase() !== query.text.toLowerCase());
    // The shown cell's own labels and the cells come first, and the labels of the cells in it last.
    const own = labels.found.filter(({ cell }) => cell === query.cell);
    const inner = labels.found.filter(({ cell }) => cell !== query.cell);
    own.sort((a, b) => a.text.localeCompare(b.text, "en", { numeric: true }));
    const first = [
      ...own.map((label) => ({ text: label.text, line: this.#labelLine(label) })),
      ...cells.found.map((cell) => ({ text: cell, line: this.#cellLine(cell) })),
    ].sort((a, b) => inexact(a.text) - inexact(b.text));
    const lines = [...first.map(({ line }) => line), ...inner.map((label) => this.#labelLine(label))];
    this.#list.replaceChildren(...lines);
    if (cells.more || labels.more) this.#list.append(element("p", "dim", "There are more. Type on to narrow them."));
    if (!lines.length) this.#list.append(element("p", "dim", "No cell or label matches."));
    Object.assign(this.#list, { hidden: false, ariaBusy: "false" });
    markCurrent(this.#list, lines[0]);
  }

  /** @param {string} cell */
  #cellLine(cell) {
    /** @type {(how: "choose" | "open") => () => void} */
    const go = (how) => () => {
      this.clear();
      this.#cells[how](cell);
    };
    return element("div", "line", row("", go("choose"), name(cell), element("span", "dim", "cell")), openButton(go("open")));
  }

  /** @param {Label} label */
  #labelLine(label) {
    const choose = () => {
      this.#chosen = label;
      this.#close();
      this.#stage.leap();
      this.#stage.visit([...label.at, ...label.at], 5);
    };
    const owner = label.cell === this.#stage.cell.name ? [] : [element("span", "dim owner", name(label.cell))];
    const place = element("span", "dim", `${label.layer} at ${micrometres(this.#stage.chip.unit, ...label.at)}`);
    return element("div", "line", row("", choose, name(label.text), ...owner, place));
  }
}

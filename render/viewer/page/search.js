/** @import {Label, Some} from "./api.js" */
/** @import {Cells} from "./cells.js" */
/** @import {Stage} from "./stage.js" */
import { Latest } from "./api.js";
import { byId, element, micrometres, name, row } from "./dom.js";

/** Finds cells and labels as their names are typed, and flies to the one chosen. */
export class Search {
  #stage;
  #cells;
  #input = /** @type {HTMLInputElement} */ (byId("search"));
  #list = byId("found");
  #requests = { cells: new Latest(), labels: new Latest() };
  /** @type {Label | undefined} */
  #chosen;

  /**
   * @param {Stage} stage
   * @param {Cells} cells
   */
  constructor(stage, cells) {
    this.#cells = cells;
    this.#stage = stage;
    this.#input.addEventListener("input", () => this.#find());
    this.#input.addEventListener("focus", () => this.#find());
    this.#input.addEventListener("keydown", async ({ key }) => {
      if (key !== "Enter") return;
      await this.#find();
      this.#list.querySelector("button")?.click();
    });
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
    this.#list.hidden = true;
  }

  #close() {
    this.#hide();
    this.#input.blur();
  }

  async #find() {
    const query = { cell: this.#stage.cell.name, text: this.#input.value };
    if (!query.text) return this.#hide();
    /** @type {[Some<string>, Some<Label>]} */
    const [cells, labels] = await Promise.all([this.#requests.cells.json("cells", query), this.#requests.labels.json("labels", query)]);
    const matches = [
      ...cells.found.map((cell) => ({ text: cell, line: this.#cellRow(cell) })),
      ...labels.found.map((label) => ({ text: label.text, line: this.#labelRow(label) })),
    ];
    /** @param {{text: string}} match */
    const inexact = ({ text }) => Number(text.toLowerCase() !== query.text.toLowerCase());
    this.#list.replaceChildren(...matches.sort((a, b) => inexact(a) - inexact(b)).map(({ line }) => line));
    if (cells.more || labels.more) this.#list.append(element("p", "dim", "There are more. Type on to narrow them."));
    if (!matches.length) this.#list.append(element("p", "dim", "No cell or label matches."));
    this.#list.hidden = false;
  }

  /** @param {string} cell */
  #cellRow(cell) {
    const choose = () => {
      this.clear();
      this.#cells.choose(cell);
    };
    return row("", choose, name(cell), element("span", "dim", "cell"));
  }

  /** @param {Label} label */
  #labelRow(label) {
    const choose = () => {
      this.#chosen = label;
      this.#close();
      this.#stage.visit([...label.at, ...label.at], 5);
    };
    const line = row("", choose, name(label.text), element("span", "dim", `${label.layer} at ${micrometres(this.#stage.chip.unit, ...label.at)}`));
    return Object.assign(line, { title: `in ${label.cell}` });
  }
}

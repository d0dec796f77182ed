/** @import {Box, Copies, Some, TreeNode} from "./api.js" */
/** @import {Stage} from "./stage.js" */
import { Latest, json } from "./api.js";
import { byId, count, element, markCurrent, name, openButton, row } from "./dom.js";

const COLOR = "#7dd3fc";

/** The cell tree. Choosing a cell outlines its copies in the one shown, or opens it if there are none. */
export class Cells {
  #stage;
  #list = byId("cells");
  #requests = new Latest();
  /** @type {Box[]} */
  #copies = [];

  /** @param {Stage} stage */
  constructor(stage) {
    this.#stage = stage;
    byId("home").addEventListener("click", () => this.open(stage.chip.top));
    stage.addEventListener("open", () => {
      this.clear();
      this.#markShown();
    });
    stage.overlays.push((pen) => {
      if (this.#copies.length) pen.veil(0.5);
      for (const box of this.#copies) pen.box(box, 4);
      pen.stroke(COLOR, "#000a", 2);
    });
    this.#plant();
  }

  /** @param {string} cell */
  async choose(cell) {
    if (cell === this.#stage.cell.name) return this.open(cell);
    /** @type {Copies} */
    const { found, more, count: total } = await this.#requests.json("copies", { cell: this.#stage.cell.name, of: cell });
    if (!found.length) return this.open(cell);
    this.#stage.leap();
    this.#copies = found;
    byId("copies").textContent = `${count(total)} × ${cell}${more ? `; the first ${count(found.length)} are outlined` : ""}`;
    const union = found.reduce((a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])]);
    this.#stage.look(this.#stage.camera.framing(union).zoomed(3), 450);
  }

  clear() {
    this.#requests.cancel();
    this.#copies = [];
    byId("copies").textContent = "";
    this.#stage.redraw();
  }

  /** @param {string} cell */
  async open(cell) {
    this.#stage.leap();
    this.clear();
    await this.#stage.open(cell);
    this.#stage.fit(0);
  }

  async #plant() {
    await this.#branch(this.#list, {});
    const folds = this.#list.querySelectorAll("button.fold");
    if (this.#list.children.length === 1 && folds[0] instanceof HTMLElement) folds[0].click();
    this.#markShown();
  }

  #markShown() {
    const lines = [...this.#list.querySelectorAll(".line")];
    markCurrent(this.#list, lines.find((line) => line.querySelector(".name")?.textContent === this.#stage.cell.name));
  }

  /**
   * @param {HTMLElement} list
   * @param {{of?: string}} parent
   */
  async #branch(list, parent) {
    /** @type {Some<TreeNode>} */
    const { found, more } = await json("children", parent);
    list.replaceChildren(...found.map((node) => this.#item(node)));
    if (more) list.append(element("p", "dim", "Search for the others."));
  }

  /** @param {TreeNode} node */
  #item({ name: cell, copies, branches }) {
    const children = element("div", "branch");
    const fold = element(branches ? "button" : "span", "fold");
    if (branches) {
      Object.assign(fold, { ariaExpanded: "false", ariaLabel: `The cells in ${cell}` }).addEventListener("click", () => {
        const unfold = fold.ariaExpanded === "false";
        fold.ariaExpanded = String(unfold);
        if (unfold) this.#branch(children, { of: cell });
        else children.replaceChildren();
      });
    }
    const choose = row("", () => this.choose(cell), name(cell), element("span", "dim", copies > 1 ? count(copies) : ""));
    return element("div", "", element("div", "line", fold, choose, openButton(() => this.open(cell))), children);
  }
}

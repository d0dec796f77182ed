/** @import {Mark, Report, Rule, Violation} from "./api.js" */
/** @import {Stage} from "./stage.js" */
import { Latest } from "./api.js";
import { byId, count, element, markCurrent, micrometres, name, row } from "./dom.js";
import { middle } from "./pen.js";

/** The list of violations by rule and cell, their markers on the canvas, and the one in hand. */
export class Violations {
  /** @type {{rule: number, index: number} | undefined} */
  #current;
  /** @type {Violation | undefined} */
  #shown;
  /** @type {Mark[]} */
  #marks = [];
  /** @type {HTMLElement[][]} by rule and cell */
  #rows = [];
  #stage;
  #rules;
  #choices = new Latest();
  #views = new Latest();

  /**
   * @param {Stage} stage
   * @param {Report} report
   */
  constructor(stage, { verdict, clean, rules }) {
    this.#stage = stage;
    this.#rules = rules;
    byId("verdict").replaceChildren(...verdict.map((line, i) => element("p", i ? "dim" : "", line)));
    byId("verdict").classList.toggle("clean", clean);
    byId("rules").replaceChildren(...rules.map((rule, i) => this.#section(rule, i)));
    byId("previous").addEventListener("click", () => this.step(-1));
    byId("next").addEventListener("click", () => this.step(1));
    stage.addEventListener("settle", () => this.#fetchMarks());
    stage.overlays.push((pen) => {
      for (const mark of this.#marks) pen.mark(mark, 8);
      pen.stroke("#fff", "#ff1f3d", 1.2);
      if (!this.#shown) return;
      pen.mark(this.#shown, 14);
      pen.stroke("#fff", "#ff1f3d", 3.5);
      const { box, measured } = this.#shown;
      if (measured) pen.caption(measured, [middle(box)[0], box[3]], "#fff");
    });
  }

  /** The violation in hand, as a rule's id and a number from 1. */
  get address() {
    return this.#current && { id: this.#rules[this.#current.rule].id, number: this.#current.index + 1 };
  }

  set address(address) {
    const rule = this.#rules.findIndex(({ id }) => id === address?.id);
    if (address && address.number >= 1 && address.number <= this.#rules[rule]?.kept) this.#choose(rule, Math.floor(address.number) - 1);
    else this.clear();
  }

  /** @param {1 | -1} by */
  step(by) {
    const rules = this.#rules;
    if (!rules.some(({ kept }) => kept > 0)) return;
    let { rule, index } = this.#current ?? { rule: 0, index: by > 0 ? -1 : 0 };
    index += by;
    while (index < 0 || index >= rules[rule].kept) {
      rule = (rule + by + rules.length) % rules.length;
      index = by > 0 ? 0 : rules[rule].kept - 1;
    }
    this.#visit(rule, index);
  }

  clear() {
    this.#choices.cancel();
    this.#current = this.#shown = undefined;
    byId("violation").hidden = true;
    markCurrent(byId("rules"), undefined);
    this.#stage.refresh();
  }

  /**
   * @param {Rule} rule
   * @param {number} i
   */
  #section({ id, description, count: total, kept, cells, moreCells }, i) {
    this.#rows[i] = cells.map((cell) =>
      row("cell", () => this.#visit(i, cell.first), name(cell.name), element("span", "dim", count(cell.count))));
    const head = row("rule", () => kept && this.#visit(i, 0), name(id), element("span", "count", count(total)));
    const section = element("section", "", head, element("p", "dim", description), ...this.#rows[i]);
    if (moreCells) section.append(element("p", "dim", `and ${count(moreCells)} more cells`));
    if (kept < total) section.append(element("p", "dim", `The report holds the first ${count(kept)}.`));
    return section;
  }

  /**
   * @param {number} rule
   * @param {number} index
   */
  async #visit(rule, index) {
    this.#stage.visit((await this.#choose(rule, index)).box, 1.2);
  }

  /**
   * @param {number} rule
   * @param {number} index
   */
  async #choose(rule, index) {
    this.#current = { rule, index };
    /** @type {Violation} */
    const violation = await this.#choices.json("violation", this.#current);
    const { id, description, kept, cells } = this.#rules[rule];
    const facts = [
      ["Measured", violation.measured],
      ["Required", violation.required],
      ["Cell", violation.cell],
      ["At", `${micrometres(this.#stage.chip.unit, ...middle(violation.box))} µm`],
      ["In that cell", violation.inCell ? `${micrometres(this.#stage.chip.unit, ...middle(violation.inCell))} µm` : ""],
    ].filter(([, value]) => value);
    byId("violation").replaceChildren(
      element("p", "title", name(id), element("span", "dim", `${count(index + 1)} of ${count(kept)}`)),
      element("p", "", description),
      element("dl", "", ...facts.flatMap(([term, value]) => [element("dt", "", term), element("dd", "", value)])),
    );
    byId("violation").hidden = false;
    markCurrent(byId("rules"), this.#rows[rule][cells.findIndex((cell) => index < cell.first + cell.count)]);
    this.#shown = violation;
    this.#stage.redraw();
    return violation;
  }

  async #fetchMarks() {
    const [left, bottom, right, top] = this.#stage.camera.window;
    this.#marks = await this.#views.json("marks", { left, bottom, right, top });
    this.#stage.redraw();
  }
}

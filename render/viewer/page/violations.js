/** @import {Mark, Report, Rule, Violation} from "./api.js" */
/** @import {Layers} from "./layers.js" */
/** @import {Pen} from "./pen.js" */
/** @import {Stage} from "./stage.js" */
import { Latest } from "./api.js";
import { byId, count, element, markCurrent, micrometres, name, row } from "./dom.js";
import { middle } from "./pen.js";
import { Ticks } from "./ticks.js";

const [FAULT, WAIVED, REQUIRED] = ["#ff1f3d", "#15803d", "#4ade80"];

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
  #layers;
  #rules;
  #ticks = new Ticks();
  #choices = new Latest();
  #views = new Latest();

  /**
   * @param {Stage} stage
   * @param {Layers} layers
   * @param {Report} report
   */
  constructor(stage, layers, { verdict, clean, rules }) {
    this.#stage = stage;
    this.#layers = layers;
    this.#rules = rules;
    byId("verdict").replaceChildren(...verdict.map((line, i) => element("p", i ? "dim" : "", line)));
    byId("verdict").classList.toggle("clean", clean);
    byId("rules").replaceChildren(...rules.map((rule, i) => this.#section(rule, i)));
    byId("previous").addEventListener("click", () => this.step(-1));
    byId("next").addEventListener("click", () => this.step(1));
    stage.addEventListener("settle", () => this.#fetchMarks());
    stage.addEventListener("open", () => (this.#marks = []));
    this.#ticks.addEventListener("change", () => {
      this.#fetchMarks();
      if (this.#current && !this.#choices.busy) this.#choose(this.#current.rule, this.#current.index);
    });
    stage.overlays.push((pen) => {
      for (const ticked of [true, false]) {
        for (const mark of this.#marks) if (mark.ticked === ticked) pen.mark(mark, 8);
        pen.stroke("#fff", ticked ? WAIVED : FAULT, 1.2);
      }
      if (this.#shown?.top === stage.cell.name) explain(pen, this.#shown);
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

  /** Ticks the violation in hand, or clears its tick. */
  tick() {
    if (this.#current && this.#shown) this.#ticks.set({ rule: this.#current.rule, first: this.#current.index, count: 1 }, !this.#shown.ticked);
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
    const lines = cells.map(({ first, count }, k) =>
      element("div", "line indented", this.#ticks.box({ rule: i, first, count }, (tally) => tally.cells[k]), this.#rows[i][k]));
    const head = element("div", "line", this.#ticks.box({ rule: i, first: 0, count: kept }, (tally) => tally.all),
      row("rule", () => kept && this.#visit(i, 0), name(id), element("span", "count", count(total))));
    const section = element("section", "", head, element("p", "dim", description), ...lines);
    if (moreCells) section.append(element("p", "dim", `and ${count(moreCells)} more cells`));
    if (kept < total) section.append(element("p", "dim", `The report holds the first ${count(kept)}.`));
    return section;
  }

  /**
   * @param {number} rule
   * @param {number} index
   */
  async #visit(rule, index) {
    const { top, box, layers, gap } = await this.#choose(rule, index);
    await this.#stage.open(top);
    this.#layers.raised = layers;
    const around = gap?.required ? 4 * gap.required * this.#stage.chip.unit : 1.2;
    this.#stage.visit(box, around);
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
      ["Layers", this.#stage.chip.layers.filter(({ layer }) => violation.layers.includes(layer)).map(({ name, layer }) => name || layer).join(", ")],
      ["Top cell", this.#stage.chip.library && violation.top !== violation.cell ? violation.top : ""],
      ["Cell", violation.cell],
      ["At", `${micrometres(this.#stage.chip.unit, ...middle(violation.box))} µm`],
      ["In that cell", violation.inCell ? `${micrometres(this.#stage.chip.unit, ...middle(violation.inCell))} µm` : ""],
    ].filter(([, value]) => value);
    const waive = Object.assign(element("input", "tick"), { type: "checkbox", id: "waive", checked: violation.ticked });
    waive.addEventListener("change", () => this.#ticks.set({ rule, first: index, count: 1 }, waive.checked));
    byId("violation").replaceChildren(
      element("p", "title", name(id), element("span", "dim", `${count(index + 1)} of ${count(kept)}`)),
      element("p", "", description),
      element("dl", "", ...facts.flatMap(([term, value]) => [element("dt", "", term), element("dd", term === "Required" ? "required" : "", value)])),
      element("label", "line", waive, "Waive this one (w)"),
    );
    byId("violation").hidden = false;
    markCurrent(byId("rules"), this.#rows[rule][cells.findIndex((cell) => index < cell.first + cell.count)]);
    this.#shown = violation;
    this.#stage.redraw();
    return violation;
  }

  async #fetchMarks() {
    this.#marks = await this.#views.json("marks", this.#stage.view);
    this.#stage.redraw();
  }
}

/**
 * Draws a violation. Across a gap, a green bar shows how far it should reach.
 * @param {Pen} pen
 * @param {Violation} violation
 */
function explain(pen, violation) {
  const { box, measured, required, gap, ticked } = violation;
  pen.mark(violation, 14);
  pen.stroke("#fff", ticked ? WAIVED : FAULT, 3.5);
  let highest = box[3];
  if (gap) {
    const [[x0, y0], [x1, y1]] = [gap.from, gap.to];
    const stretch = gap.required / Math.hypot(x1 - x0, y1 - y0);
    const [x, y] = [x0 + (x1 - x0) * stretch, y0 + (y1 - y0) * stretch];
    if (stretch > 0) pen.dimension(gap.from, [x, y]);
    highest = Math.max(highest, y);
    pen.stroke(REQUIRED, "#000c", 2);
    pen.line([gap.from, gap.to]);
    pen.stroke("#fff", "#000c", 2);
  }
  if (measured) pen.caption(required ? `${measured}; the limit is ${required}` : measured, [middle(box)[0], highest], "#fff");
}

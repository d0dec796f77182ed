/** @import {Box, Point, Report, Rule, Violation} from "./api.js" */
/** @import {Layers} from "./layers.js" */
/** @import {Pen} from "./pen.js" */
/** @import {Stage} from "./stage.js" */
import { Latest } from "./api.js";
import { byId, count, element, markCurrent, micrometres, name, openButton, row } from "./dom.js";
import { FAULT, Markers, WAIVED } from "./markers.js";
import { middle } from "./pen.js";
import { Ticks } from "./ticks.js";

const [REQUIRED, LABEL] = ["#4ade80", "#fde047"];

/** The list of violations by rule and cell, and the one in hand. */
export class Violations {
  /** @type {{rule: number, index: number} | undefined} */
  #current;
  /** @type {Violation | undefined} the last answer, which on a slow link may be about an earlier one */
  #shown;
  /** Whether the one in hand is drawn. Hiding the markers hides it too, until the next is chosen. */
  #drawn = true;
  /** @type {HTMLElement[][]} by rule and cell */
  #rows = [];
  #stage;
  #layers;
  #rules;
  #ticks;
  #choices = new Latest();
  /** @type {Promise<unknown>} the last request among the choices */
  #asked = Promise.resolve();

  /**
   * @param {Stage} stage
   * @param {Layers} layers
   * @param {Report} report
   */
  constructor(stage, layers, report) {
    this.#stage = stage;
    this.#layers = layers;
    this.#rules = report.rules;
    this.#ticks = new Ticks(report);
    this.markers = new Markers(stage, report);
    byId("verdict").replaceChildren(...report.verdict.map((line, i) => element("p", i ? "dim" : "", line)));
    byId("verdict").classList.toggle("clean", report.clean);
    byId("rules").replaceChildren(...report.rules.map((rule, i) => this.#section(rule, i)));
    byId("previous").addEventListener("click", () => this.step(-1));
    byId("next").addEventListener("click", () => this.step(1));
    byId("markers").addEventListener("click", () => this.toggleMarkers());
    stage.addEventListener("open", () => this.#askAgain());
    this.#ticks.addEventListener("change", () => {
      this.markers.fetch();
      this.#askAgain();
    });
    stage.overlays.push((pen) => {
      if (this.#drawn && this.#shown?.frame === stage.cell.name) explain(pen, this.#shown);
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
    if (!this.#current) this.#stage.leap();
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
    if (this.#current) this.#ticks.set({ rule: this.#current.rule, first: this.#current.index, count: 1 }, "flip");
  }

  toggleMarkers() {
    this.#drawn = this.markers.shown = !this.markers.shown;
  }

  /**
   * Chooses the marker at a point, and returns whether there is one. Of several, each click takes the next.
   * @param {Point} point
   */
  pick(point) {
    const marks = this.markers.at(point);
    if (!marks.length) return false;
    const last = marks.findIndex(({ rule, index }) => rule === this.#current?.rule && index === this.#current.index);
    const mark = marks[(last + 1) % marks.length];
    const far = this.markers.isRinged(mark);
    if (far) this.#stage.leap();
    this.#visit(mark.rule, mark.index, { fly: far });
    return true;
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
    /** @type {(index: number, cell?: string) => () => void} */
    const leapTo = (index, cell) => () => {
      if (!kept) return;
      this.#stage.leap();
      this.#visit(i, index, { cell });
    };
    this.#rows[i] = cells.map((cell) => row("cell", leapTo(cell.first), name(cell.name), element("span", "dim", count(cell.count))));
    const lines = cells.map(({ name: cell, first, count }, k) => {
      const box = this.#ticks.box({ rule: i, first, count }, (tally) => tally.cells[k]);
      return element("div", "line indented", box, this.#rows[i][k], openButton(leapTo(first, cell)));
    });
    const head = element("div", "line", this.#ticks.box({ rule: i, first: 0, count: kept }, (tally) => tally.all),
      row("rule", leapTo(0), name(id), element("span", "count", count(total))), this.markers.eye(i));
    const section = element("section", "", head, element("p", "dim", description), ...lines);
    if (moreCells) section.append(element("p", "dim", `and ${count(moreCells)} more cells`));
    if (kept < total) section.append(element("p", "dim", `The report holds the first ${count(kept)}.`));
    return section;
  }

  /**
   * Shows a violation in a cell, by default the one shown. If it is no fault of that cell, it is shown in its top cell.
   * @param {number} rule
   * @param {number} index
   * @param {{cell?: string, fly?: boolean}} options
   */
  async #visit(rule, index, { cell, fly = true } = {}) {
    this.#drawn = true;
    const { frame, box, layers, gap } = await this.#choose(rule, index, cell);
    await this.#stage.open(frame);
    this.#layers.raised = layers;
    if (fly) this.#stage.visit(box, gap?.required ? 4 * gap.required * this.#stage.chip.unit : 1.2);
  }

  /**
   * @param {number} rule
   * @param {number} index
   * @param {string} cell
   */
  async #choose(rule, index, cell = this.#stage.cell.name) {
    this.#current = { rule, index };
    /** @type {Promise<Violation>} */
    const asked = this.#choices.json("violation", { rule, index, cell });
    this.#asked = asked;
    this.#shown = await asked;
    this.#describe(this.#shown);
    this.#stage.redraw();
    return this.#shown;
  }

  /** Asks for the one in hand again. An answer that is on its way may be from before the change, so that is awaited first. */
  async #askAgain() {
    await this.#asked.catch(() => {});
    if (this.#current && !this.#choices.busy) this.#choose(this.#current.rule, this.#current.index);
  }

  /** @param {Violation} violation */
  #describe(violation) {
    const { rule, index, frame, top, cell, inTop, inCell } = violation;
    const { id, description, source, kept, cells } = this.#rules[rule];
    const { layers, unit, library } = this.#stage.chip;
    /** @param {Box} box */
    const place = (box) => `${micrometres(unit, ...middle(box))} µm`;
    const facts = [
      ["Measured", violation.measured],
      ["Required", violation.required],
      ...violation.facts.map(({ term, text }) => [term, text]),
      ["Layers", layers.filter(({ layer }) => violation.layers.includes(layer)).map(({ name, layer }) => name || layer).join(", ")],
      ["Top cell", library && top !== cell ? top : ""],
      [inCell ? "In the top cell" : "At", place(inTop)],
      ["Cell", cell],
      ["In that cell", inCell ? place(inCell) : ""],
      ["Rule", source],
    ].filter(([, value]) => value);
    const waive = Object.assign(element("input", "tick"), { type: "checkbox", id: "waive", checked: violation.ticked });
    waive.addEventListener("change", () => this.#ticks.set({ rule, first: index, count: 1 }, waive.checked ? "set" : "clear"));
    const actions = element("div", "actions", element("label", "line", waive, "Waive this one (w)"));
    if (inCell) {
      const other = element("button", "link", frame === cell ? "Show in the top cell" : "Open its cell");
      other.addEventListener("click", () => {
        this.#stage.leap();
        this.#visit(rule, index, { cell: frame === cell ? top : cell });
      });
      actions.append(other);
    }
    const terms = facts.flatMap(([term, value]) => [element("dt", "", term), element("dd", term === "Required" ? "required" : "", value)]);
    byId("violation").replaceChildren(
      element("p", "title", name(id), element("span", "dim", `${count(index + 1)} of ${count(kept)}`)),
      element("p", "", description),
      element("dl", "", ...terms),
      actions,
    );
    byId("violation").hidden = false;
    markCurrent(byId("rules"), this.#rows[rule][cells.findIndex(({ first, count }) => index < first + count)]);
  }
}

/**
 * Draws a violation. Across a gap, a green bar shows how far it should reach.
 * @param {Pen} pen
 * @param {Violation} violation
 */
function explain(pen, violation) {
  const { box, edges, measured, required, gap, ticked, labels } = violation;
  pen.mark(violation, 14);
  pen.stroke("#fff", ticked ? WAIVED : FAULT, edges.length > 4 ? 2 : 3.5); // a bold line would fill a winding wire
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
  for (const { at } of labels) pen.ring(at, 6);
  pen.stroke(LABEL, "#000c", 2);
  for (const { text, at } of labels) if (!pen.note(text, at, LABEL)) pen.note(text, at, LABEL, "below");
  if (measured) pen.caption(required ? `${measured}; the limit is ${required}` : measured, [middle(box)[0], highest], "#fff");
}

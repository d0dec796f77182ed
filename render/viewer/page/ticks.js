/** @import {Tally} from "./api.js" */
import { json, post } from "./api.js";
import { byId, count, element } from "./dom.js";

/** The boxes that tick runs of markers, and the link that saves those as waivers. It fires "change" when ticks have changed. */
export class Ticks extends EventTarget {
  /** @type {((tallies: Tally[]) => void)[]} */
  #boxes = [];
  /** @type {Promise<void>} changes go one at a time, so that the last one counts */
  #queue = json("ticks", {}).then((tallies) => this.#show(tallies));

  /**
   * Returns a box for a run of a rule's markers.
   * @param {{rule: number, first: number, count: number}} run
   * @param {(tally: Tally) => number} ticked how many of the run are
   */
  box(run, ticked) {
    const box = Object.assign(element("input", "tick"), { type: "checkbox", title: "Waive these", disabled: run.count === 0 });
    box.addEventListener("change", () => this.set(run, box.checked));
    this.#boxes.push((tallies) => {
      const n = ticked(tallies[run.rule]);
      Object.assign(box, { checked: n > 0 && n === run.count, indeterminate: n > 0 && n < run.count });
    });
    return box;
  }

  /**
   * @param {{rule: number, first: number, count: number}} run
   * @param {boolean} on
   */
  set(run, on) {
    const send = async () => this.#show(await post("ticks", { ...run, on: Number(on) }));
    this.#queue = this.#queue.then(send, send);
  }

  /** @param {Tally[]} tallies by rule */
  #show(tallies) {
    for (const show of this.#boxes) show(tallies);
    const total = tallies.reduce((sum, { all }) => sum + all, 0);
    byId("waivers").hidden = total === 0;
    byId("waivers").textContent = `Save ${count(total)} ticked as waivers`;
    this.dispatchEvent(new Event("change"));
  }
}

/** @import {Report, Tally} from "./api.js" */
import { json, post, request } from "./api.js";
import { byId, complain, count, element } from "./dom.js";

const CHANGES = { clear: 0, set: 1, flip: 2 };

/** The boxes that tick runs of markers, and the button that saves those as waivers. It fires "change" when ticks have changed. */
export class Ticks extends EventTarget {
  /** @type {((tallies: Tally[]) => void)[]} */
  #boxes = [];
  /** @type {Promise<void>} changes go one at a time, so that the last one counts and a saved file lacks none */
  #queue = json("ticks", {}).then((tallies) => this.#show(tallies)).catch(complain);
  #earlier;

  /** @param {Report} report */
  constructor({ earlier, lost }) {
    super();
    this.#earlier = earlier;
    byId("waivers").addEventListener("click", () => this.#enqueue(save));
    byId("lost").textContent = lost
      ? `The report has no record of ${count(lost)} that its run waived, so the file will lack those. Keep their --waive or --waive-cell too.`
      : "";
  }

  /**
   * Returns a box for a run of a rule's markers.
   * @param {{rule: number, first: number, count: number}} run
   * @param {(tally: Tally) => number} ticked how many of the run are
   */
  box(run, ticked) {
    const box = Object.assign(element("input", "tick"), { type: "checkbox", title: "Waive these", disabled: run.count === 0 });
    box.addEventListener("change", () => this.set(run, box.checked ? "set" : "clear"));
    this.#boxes.push((tallies) => {
      const n = ticked(tallies[run.rule]);
      Object.assign(box, { checked: n > 0 && n === run.count, indeterminate: n > 0 && n < run.count });
    });
    return box;
  }

  /**
   * @param {{rule: number, first: number, count: number}} run
   * @param {keyof typeof CHANGES} change
   */
  set(run, change) {
    this.#enqueue(async () => this.#show(await post("ticks", { ...run, on: CHANGES[change] })));
  }

  /** @param {() => Promise<void>} job */
  #enqueue(job) {
    this.#queue = this.#queue.then(job).catch(complain);
  }

  /** @param {Tally[]} tallies by rule */
  #show(tallies) {
    for (const show of this.#boxes) show(tallies);
    const total = tallies.reduce((sum, { all }) => sum + all, 0);
    byId("saving").hidden = total === 0;
    byId("waivers").textContent = `Save ${count(total)} ticked${this.#earlier ? ` and ${count(this.#earlier)} earlier` : ""} as waivers`;
    this.dispatchEvent(new Event("change"));
  }
}

async function save() {
  const href = URL.createObjectURL(await (await request("waivers", {})).blob());
  Object.assign(element("a", ""), { href, download: "waivers.json" }).click();
}

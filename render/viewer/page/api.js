// What the server offers. Coordinates are database units.

/** @typedef {[number, number]} Point */
/** @typedef {[number, number, number, number]} Box left, bottom, right, top; also an edge's two ends */
/** @typedef {{layer: string, name: string, color: string, shown: boolean}} Layer */
/** @typedef {{name: string, first: number, count: number}} Cell a run of a rule's markers */
/** @typedef {{id: string, description: string, source: string, count: number, kept: number, cells: Cell[], moreCells: number}} Rule */
/** @typedef {{verdict: string[], clean: boolean, rules: Rule[], window?: Box, earlier: number, lost: number}} Report */
/** @typedef {{version: number, state: "current" | "pending" | "failed", message: string}} Status */
/**
 * @typedef {object} Chip
 * @property {string} file
 * @property {string} top
 * @property {number} unit micrometres in a database unit
 * @property {Box} extent
 * @property {Layer[]} layers lowest first
 * @property {Report | null} report
 * @property {number} version how often the server has been given a new layout
 * @property {Status} status
 * @property {boolean} library the layout has several top cells
 * @property {{side: number, levelsPerOctave: number, nearest: number, farthest: number}} tiles
 */
/** @typedef {{layer: number, kind: string, box: Box, points: Point[], chain: string[], wiring?: boolean}} Shape */
/** @typedef {{text: string, layer: string, cell: string, at: Point}} Label */
/** @typedef {{name: string, extent: Box, farthest: number}} Frame the cell that is shown */
/** @typedef {{name: string, copies: number, branches: boolean}} TreeNode */
/** @typedef {Some<Box> & {count: number}} Copies */
/** @typedef {{name: string, corners: Point[]}} Outline */
/** @typedef {Some<Omit<Shape, "chain">> & {names: string[]}} Net */
/** @typedef {{at: Point, edge: [Point, Point] | null, layer: number}} Snapped */
/** @typedef {{rule: number, index: number, box: Box, edges: Box[], ticked: boolean}} Mark */
/** @typedef {{from: Point, to: Point, required: number}} Gap where a distance was measured */
/** @typedef {{term: string, text: string}} Fact */
/** @typedef {{frame: string, top: string, inTop: Box, cell: string, inCell?: Box}} Places a mark is in the coordinates of its frame */
/** @typedef {Mark & Places & {measured: string, required: string, facts: Fact[], labels: Label[], layers: string[], gap?: Gap}} Violation */
/** @typedef {{all: number, cells: number[]}} Tally the ticks of a rule */
/** @typedef {Record<string, string | number>} Query */
/**
 * @template T
 * @typedef {{found: T[], more: boolean}} Some
 */

/** @type {Query} sent with each request, so that none is answered from a newer layout */
let pinned = {};

/**
 * @param {string} path
 * @param {Query} query
 * @param {RequestInit} [options]
 */
export async function request(path, query, options) {
  const pairs = Object.entries({ ...query, ...pinned }).map(([key, value]) => [key, String(value)]);
  const response = await fetch(`${path}?${new URLSearchParams(pairs)}`, options).catch((error) => {
    throw error instanceof TypeError ? new Error("The viewer does not answer. Is layq view still running?") : error;
  });
  if (response.status === 409) throw new DOMException("The page is about to load a new layout.", "AbortError");
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * @param {string} path
 * @param {Query} query
 */
export const json = async (path, query) => (await request(path, query)).json();

/**
 * @param {string} path
 * @param {Query} query
 */
export const post = async (path, query) => (await request(path, query, { method: "POST" })).json();

/**
 * Ties all later requests to a version of the layout.
 * @param {number} version
 */
export function pin(version) {
  pinned = { version };
}

/** A line of requests in which each abandons the one before. */
export class Latest {
  #controller = new AbortController();
  /** Whether an answer is awaited. */
  busy = false;

  cancel() {
    this.busy = false;
    this.#controller.abort();
    this.#controller = new AbortController();
  }

  /**
   * @param {string} path
   * @param {Query} query
   */
  async json(path, query) {
    this.cancel();
    const { signal } = this.#controller;
    this.busy = true;
    try {
      return await (await request(path, query, { signal })).json();
    } finally {
      if (!signal.aborted) this.busy = false;
    }
  }
}

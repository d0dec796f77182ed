// What the server offers. Coordinates are database units.

/** @typedef {[number, number]} Point */
/** @typedef {[number, number, number, number]} Box left, bottom, right, top; also an edge's two ends */
/** @typedef {{layer: string, name: string, color: string, shown: boolean}} Layer */
/** @typedef {{name: string, first: number, count: number}} Cell a run of a rule's markers */
/** @typedef {{id: string, description: string, count: number, kept: number, cells: Cell[], moreCells: number}} Rule */
/** @typedef {{verdict: string[], clean: boolean, rules: Rule[]}} Report */
/**
 * @typedef {object} Chip
 * @property {string} file
 * @property {string} top
 * @property {number} unit micrometres in a database unit
 * @property {Box} extent
 * @property {Layer[]} layers lowest first
 * @property {Report | null} report
 * @property {{side: number, levelsPerOctave: number, nearest: number, farthest: number}} tiles
 */
/** @typedef {{layer: number, kind: string, box: Box, points: Point[], chain: string[]}} Shape */
/** @typedef {{text: string, layer: string, cell: string, at: Point}} Label */
/** @typedef {{box: Box, edges: Box[]}} Mark */
/** @typedef {Mark & {cell: string, inCell?: Mark["box"], measured: string, required: string}} Violation */
/**
 * @template T
 * @typedef {{found: T[], more: boolean}} Some
 */

/**
 * @param {string} path
 * @param {Record<string, string | number>} query
 * @param {AbortSignal} [signal]
 */
export async function get(path, query, signal) {
  const pairs = Object.entries(query).map(([key, value]) => [key, String(value)]);
  const response = await fetch(`${path}?${new URLSearchParams(pairs)}`, { signal }).catch((error) => {
    throw error instanceof TypeError ? new Error("The viewer does not answer. Is layq view still running?") : error;
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** A line of requests in which each abandons the one before. */
export class Latest {
  #controller = new AbortController();

  cancel() {
    this.#controller.abort();
    this.#controller = new AbortController();
  }

  /**
   * @param {string} path
   * @param {Record<string, string | number>} query
   */
  async json(path, query) {
    this.cancel();
    return (await get(path, query, this.#controller.signal)).json();
  }
}

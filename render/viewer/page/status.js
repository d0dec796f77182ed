/** @import {Status} from "./api.js" */
import { byId } from "./dom.js";

const POLL_MS = 300;
const PATIENCE_MS = 10_000;

const STOPPED = "Out of date: layq view does not answer. If it has stopped, run it again and open the new address.";

/**
 * Says whenever what the page shows cannot be trusted, and resolves once the server has a newer layout.
 * @param {Status} first
 */
export async function followStatus(first) {
  for (let status = first; status.version === first.version; status = await ask(first.version)) {
    show(status);
    await new Promise((resume) => setTimeout(resume, POLL_MS));
  }
  show({ state: "pending", message: "Loading the new layout…" });
}

/**
 * @param {number} version
 * @returns {Promise<Status>}
 */
async function ask(version) {
  try {
    return await (await fetch("status", { signal: AbortSignal.timeout(PATIENCE_MS), priority: "high" })).json();
  } catch {
    return { version, state: "failed", message: STOPPED };
  }
}

/** @param {Omit<Status, "version">} status */
function show({ state, message }) {
  document.body.dataset.state = state;
  if (byId("status").textContent !== message) byId("status").textContent = message; // else it could not be selected
}

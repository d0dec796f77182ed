// The page is built from text nodes alone, so a name from a layout is never markup.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * Returns a line of a list that can be chosen.
 * @param {string} className
 * @param {() => unknown} choose
 * @param {(Node | string)[]} children
 */
export function row(className, choose, ...children) {
  const button = element("button", `row ${className}`, ...children);
  button.addEventListener("click", choose);
  return button;
}

/**
 * Returns a name that is whole in its tooltip. If it is too long it loses its start, which a library's names have in common.
 * @param {string} text
 */
export const name = (text) => Object.assign(element("span", "name", element("bdo", "", text)), { title: text });

/**
 * Returns the button that stands beside a cell's name.
 * @param {() => unknown} open
 */
export function openButton(open) {
  const button = Object.assign(element("button", "open", "Open"), { title: "Show this cell alone" });
  button.addEventListener("click", open);
  return button;
}

/**
 * Marks one row of a list as the current one.
 * @param {HTMLElement} list
 * @param {Element | undefined} current
 */
export function markCurrent(list, current) {
  list.querySelector("[aria-current]")?.removeAttribute("aria-current");
  current?.setAttribute("aria-current", "true");
  current?.scrollIntoView({ block: "nearest" });
}

/**
 * Returns lengths in micrometres, to the precision of the database unit.
 * @param {number} unit
 * @param {number[]} lengths
 */
export function micrometres(unit, ...lengths) {
  const digits = (String(Number(unit.toFixed(9))).split(".")[1] ?? "").length || (unit < 1 ? 9 : 0);
  return lengths.map((length) => (length * unit).toFixed(digits)).join(", ");
}

/** @param {number} n */
export const count = (n) => n.toLocaleString("en");

/** @param {unknown} error */
export const isAbandoned = (error) => error instanceof DOMException && error.name === "AbortError";

/** @param {unknown} error */
export function complain(error) {
  if (isAbandoned(error)) return;
  byId("trouble").textContent = error instanceof Error ? error.message : String(error);
  byId("trouble").hidden = false;
}

import { byId } from "./dom.js";

const NARROW_PIXELS = 1000;
const KEY_PIXELS = 20;

/** A panel beside the canvas, which a button folds and a grip widens. The tab remembers both. */
export class Panel {
  #panel;
  #button;

  /**
   * @param {"left" | "right"} side
   * @param {HTMLElement} panel
   */
  constructor(side, panel) {
    this.#panel = panel;
    this.#button = byId(`fold-${side}`);
    this.#button.addEventListener("click", () => this.toggle());
    followGrip(byId(`grip-${side}`), panel, "width", side === "left" ? 1 : -1);
    const usual = side === "right" || innerWidth >= NARROW_PIXELS;
    this.#show((sessionStorage.getItem(this.#button.id) ?? String(usual)) === "true");
  }

  toggle() {
    this.#show(this.#button.ariaPressed !== "true");
    sessionStorage.setItem(this.#button.id, String(this.#button.ariaPressed));
  }

  /** @param {boolean} shown */
  #show(shown) {
    this.#button.ariaPressed = String(shown);
    this.#panel.classList.toggle("folded", !shown);
  }
}

/**
 * Lets a grip size a box, by dragging or by the arrow keys. A double click gives back the usual size.
 * @param {HTMLElement} grip
 * @param {HTMLElement} box
 * @param {"width" | "height"} size
 * @param {1 | -1} growth as the grip moves right or down
 */
export function followGrip(grip, box, size, growth) {
  /** @param {string} length */
  const resize = (length) => {
    box.style[size] = length;
    box.classList.toggle("sized", length !== "");
    sessionStorage.setItem(grip.id, length);
  };
  const now = () => box.getBoundingClientRect()[size];
  /** @param {PointerEvent} event */
  const place = (event) => growth * (size === "width" ? event.clientX : event.clientY);
  let offset = 0;
  grip.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    offset = now() - place(event);
    grip.setPointerCapture(event.pointerId);
  });
  grip.addEventListener("pointermove", (event) => {
    if (grip.hasPointerCapture(event.pointerId)) resize(`${Math.max(offset + place(event), 0)}px`);
  });
  grip.addEventListener("keydown", (event) => {
    const way = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (!way) return;
    event.stopPropagation();
    resize(`${now() + growth * way * KEY_PIXELS}px`);
  });
  grip.addEventListener("dblclick", () => resize(""));
  resize(sessionStorage.getItem(grip.id) ?? "");
}

/** @import {Point} from "./api.js" */
/** @import {Stage} from "./stage.js" */

const DRAG_PIXELS = 4;
const WHEEL_PER_OCTAVE = 200;

/**
 * Pans the stage by dragging and zooms it by the wheel.
 * @param {Stage} stage
 * @param {(event: PointerEvent) => unknown} click called for a press that is no drag
 */
export function followGestures(stage, click) {
  const { canvas } = stage;
  /** @type {{last: Point, dragged: boolean} | undefined} */
  let press;
  canvas.addEventListener("pointerdown", (event) => {
    if (!event.isPrimary || event.button > 1) return;
    press = { last: stage.pixelOf(event), dragged: false };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!press || !event.isPrimary) return;
    const at = stage.pixelOf(event);
    const [dx, dy] = [at[0] - press.last[0], at[1] - press.last[1]];
    if (!press.dragged && Math.hypot(dx, dy) < DRAG_PIXELS * devicePixelRatio) return;
    press = { last: at, dragged: true };
    stage.look(stage.camera.panned([dx, dy]));
  });
  canvas.addEventListener("pointerup", (event) => {
    if (press && !press.dragged) click(event);
    press = undefined;
  });
  canvas.addEventListener("pointercancel", () => (press = undefined));

  let owed = 0; // a touchpad turns by less than a level at a time
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pinch = event.ctrlKey && Math.abs(event.deltaY) < 50 ? 4 : 1;
    const turn = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? pinch : 33);
    owed += (turn / WHEEL_PER_OCTAVE) * stage.chip.tiles.levelsPerOctave;
    const levels = Math.trunc(owed);
    owed -= levels;
    if (levels) stage.look(stage.camera.zoomed(levels, stage.pixelOf(event)), 150);
  }, { passive: false });
}

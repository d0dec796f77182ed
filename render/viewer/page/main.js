/** @import {Chip} from "./api.js" */
import { followAddress } from "./address.js";
import { get } from "./api.js";
import { byId, complain, micrometres } from "./dom.js";
import { followGestures } from "./gestures.js";
import { Inspector } from "./inspector.js";
import { Layers } from "./layers.js";
import { Ruler } from "./ruler.js";
import { Search } from "./search.js";
import { Stage } from "./stage.js";
import { Violations } from "./violations.js";

addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  complain(event.reason);
});
start();

async function start() {
  /** @type {Chip} */
  const chip = await (await get("chip", {})).json();
  document.title = `${chip.top} · layq`;
  byId("top").textContent = chip.top;
  byId("file").textContent = chip.file;
  byId("violations").hidden = !chip.report; // before the stage measures the room left for it

  const stage = new Stage(chip);
  const violations = chip.report ? new Violations(stage, chip.report) : undefined;
  const [inspector, search, ruler] = [new Inspector(stage), new Search(stage), new Ruler(stage)];
  followAddress(stage, new Layers(stage), violations);
  followGestures(stage, (event) =>
    ruler.active ? ruler.click(stage.pointOf(event), event.shiftKey) : inspector.inspect(stage.pointOf(event)));
  stage.canvas.addEventListener("pointermove", (event) => {
    byId("cursor").textContent = `${micrometres(chip.unit, ...stage.pointOf(event))} µm`;
    ruler.move(stage.pointOf(event), event.shiftKey);
  });

  /** @type {(octaves: number) => () => void} */
  const zoom = (octaves) => () => stage.look(stage.camera.zoomed(octaves * chip.tiles.levelsPerOctave), 200);
  /** @type {(x: number, y: number) => () => void} */
  const pan = (x, y) => () => stage.look(stage.camera.panned([(x * stage.canvas.width) / 5, (y * stage.canvas.height) / 5]), 150);
  const fit = () => stage.fit(350);
  byId("zoom-in").addEventListener("click", zoom(-1));
  byId("zoom-out").addEventListener("click", zoom(1));
  byId("fit").addEventListener("click", fit);
  followKeys({
    "+": zoom(-1),
    "=": zoom(-1),
    "-": zoom(1),
    ArrowLeft: pan(1, 0),
    ArrowRight: pan(-1, 0),
    ArrowUp: pan(0, 1),
    ArrowDown: pan(0, -1),
    f: fit,
    r: () => ruler.use(!ruler.active),
    n: () => violations?.step(1),
    p: () => violations?.step(-1),
    "/": () => byId("search").focus(),
    Escape: () => {
      ruler.use(false);
      for (const tool of [inspector, search, violations]) tool?.clear();
    },
  });
}

/** @param {Record<string, () => void>} actions by key */
function followKeys(actions) {
  addEventListener("keydown", (event) => {
    const typing = event.target === byId("search") && event.key !== "Escape";
    if (typing || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  });
}

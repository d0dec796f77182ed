/** @import {Chip} from "./api.js" */
import { followAddress } from "./address.js";
import { json, pin } from "./api.js";
import { Captions, drawLabels, drawOutlines } from "./captions.js";
import { Cells } from "./cells.js";
import { byId, complain, micrometres, name } from "./dom.js";
import { followGestures } from "./gestures.js";
import { Inspector } from "./inspector.js";
import { Layers } from "./layers.js";
import { Panel, followGrip } from "./panels.js";
import { Ruler } from "./ruler.js";
import { Search } from "./search.js";
import { Stage } from "./stage.js";
import { followStatus } from "./status.js";
import { Violations } from "./violations.js";

addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  complain(event.reason);
});
start();

async function start() {
  /** @type {Chip} */
  const chip = await json("chip", {});
  pin(chip.version);
  const update = followStatus({ ...chip.status, version: chip.version });
  byId("file").textContent = chip.file;
  // The panels come before the stage, which measures the room that they leave.
  byId("violations").hidden = byId("fold-right").hidden = !chip.report;
  const [left, right] = [new Panel("left", byId("browser")), new Panel("right", byId("violations"))];
  followGrip(byId("grip-cells"), byId("cells"), "height", 1);

  // The tools draw in the order in which they are made.
  const stage = new Stage(chip);
  const [layers, inspector] = [new Layers(stage), new Inspector(stage)];
  const [outlines, labels] = [new Captions(stage, "outlines", drawOutlines), new Captions(stage, "texts", drawLabels)];
  const cells = new Cells(stage);
  const violations = chip.report ? new Violations(stage, layers, chip.report) : undefined;
  const [search, ruler] = [new Search(stage, cells), new Ruler(stage)];
  showTitle(stage);
  stage.addEventListener("open", () => showTitle(stage));
  followGestures(stage, (event) => {
    if (ruler.active) ruler.click(event);
    else if (!event.shiftKey && violations?.pick(stage.pointOf(event))) inspector.clear();
    else inspector.inspect(stage.pointOf(event));
  });
  stage.canvas.addEventListener("pointermove", (event) => {
    byId("cursor").textContent = `${micrometres(chip.unit, ...stage.pointOf(event))} µm`;
    ruler.move(event);
    const [mark] = (!ruler.active && !event.buttons && !event.shiftKey && violations?.markers.at(stage.pointOf(event))) || [];
    stage.canvas.title = (mark && chip.report?.rules[mark.rule].id) ?? "";
    stage.canvas.classList.toggle("pointing", Boolean(mark));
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
    o: () => (outlines.shown = !outlines.shown),
    l: () => (labels.shown = !labels.shown),
    m: () => violations?.toggleMarkers(),
    "[": () => left.toggle(),
    "]": () => right.toggle(),
    w: () => violations?.tick(),
    n: () => violations?.step(1),
    p: () => violations?.step(-1),
    "/": () => byId("search").focus(),
    Escape: () => {
      ruler.use(false);
      layers.raised = [];
      for (const tool of [inspector, search, cells, violations]) tool?.clear();
    },
  });

  const writeAddress = await followAddress(stage, layers, [outlines, labels], violations);
  await update;
  violations?.clear(); // its number may now be another's
  writeAddress();
  location.reload();
}

/** @param {Stage} stage */
function showTitle({ cell, chip }) {
  document.title = `${cell.name} · layq`;
  byId("top").replaceChildren(name(cell.name));
  byId("home").replaceChildren("‹", name(chip.top));
  byId("home").hidden = cell.name === chip.top || chip.library;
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

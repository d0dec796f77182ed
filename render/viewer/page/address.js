// The address holds the view, in micrometres, so that it means the same on any screen:
//
//   #x=12.5&y=40&width=30&cell=dff&on=81/4&off=68/20,69/20&raise=68/20&show=outlines&markers=off&hide=li.3&rule=m1.2&number=3

/** @import {Captions} from "./captions.js" */
/** @import {Layers} from "./layers.js" */
/** @import {Stage} from "./stage.js" */
/** @import {Violations} from "./violations.js" */
import { complain, isAbandoned } from "./dom.js";

/**
 * Makes Back and Forward retrace the leaps of the view. Returns a function that brings the address up to date.
 * @param {Stage} stage
 * @param {Layers} layers
 * @param {Pick<Captions<unknown>, "id" | "shown">[]} captions
 * @param {Violations} [violations]
 */
export async function followAddress(stage, layers, captions, violations) {
  const { unit, top } = stage.chip;
  let reading = 0; // meanwhile the view is not yet that of the address
  const read = async () => {
    const fields = new URLSearchParams(location.hash.slice(1));
    /** @param {string} key */
    const list = (key) => fields.get(key)?.split(",") ?? [];
    const [x, y, width] = ["x", "y", "width"].map((key) => parseFloat(fields.get(key) ?? "") / unit);
    reading++;
    const failure = await stage.open(fields.get("cell") ?? top).catch((error) => error);
    reading--;
    if (isAbandoned(failure)) return;
    if (!failure && Number.isFinite(x + y + width) && width > 0) stage.look(stage.camera.framing([x - width / 2, y, x + width / 2, y]));
    else stage.fit(0);
    if (violations) {
      violations.address = { id: fields.get("rule") ?? "", number: Number(fields.get("number")) };
      Object.assign(violations.markers, { shown: fields.get("markers") !== "off", hidden: fields.getAll("hide") });
    }
    layers.chosen = { on: list("on"), off: list("off") };
    layers.raised = list("raise");
    for (const kind of captions) kind.shown = list("show").includes(kind.id);
    if (failure) complain(failure);
  };
  const write = () => {
    if (reading) return;
    const { x, y, window } = stage.camera;
    const [middleX, middleY] = [x, y].map((v) => Number((Math.round(v) * unit).toPrecision(12)));
    let address = `#x=${middleX}&y=${middleY}&width=${Number(((window[2] - window[0]) * unit).toPrecision(5))}`;
    if (stage.cell.name !== top || stage.chip.library) address += `&cell=${encodeURIComponent(stage.cell.name)}`;
    const lists = { ...layers.chosen, raise: layers.raised, show: captions.filter(({ shown }) => shown).map(({ id }) => id) };
    for (const [key, list] of Object.entries(lists)) if (list.length) address += `&${key}=${list}`;
    if (violations?.markers.shown === false) address += "&markers=off";
    for (const id of violations?.markers.hidden ?? []) address += `&hide=${encodeURIComponent(id)}`;
    if (violations?.address) address += `&rule=${encodeURIComponent(violations.address.id)}&number=${violations.address.number}`;
    history.replaceState(null, "", address);
  };
  await read();
  addEventListener("popstate", read);
  stage.addEventListener("leap", () => {
    write();
    history.pushState(null, "", location.hash);
  });
  stage.addEventListener("settle", write);
  return write;
}

// The address holds the view, in micrometres, so that it means the same on any screen:
//
//   #x=12.5&y=40&width=30&toggle=68/20,69/20&rule=m1.2&number=3

/** @import {Layers} from "./layers.js" */
/** @import {Stage} from "./stage.js" */
/** @import {Violations} from "./violations.js" */

/**
 * @param {Stage} stage
 * @param {Layers} layers
 * @param {Violations} [violations]
 */
export function followAddress(stage, layers, violations) {
  const { unit } = stage.chip;
  const read = () => {
    const fields = new URLSearchParams(location.hash.slice(1));
    const [x, y, width] = ["x", "y", "width"].map((key) => parseFloat(fields.get(key) ?? "") / unit);
    if (Number.isFinite(x + y + width) && width > 0) stage.look(stage.camera.framing([x - width / 2, y, x + width / 2, y]));
    else stage.fit(0);
    layers.toggled = (fields.get("toggle") ?? "").split(",");
    if (violations) violations.address = { id: fields.get("rule") ?? "", number: Number(fields.get("number")) };
  };
  const write = () => {
    const { x, y, window } = stage.camera;
    const [middleX, middleY] = [x, y].map((v) => Number((Math.round(v) * unit).toPrecision(12)));
    let address = `#x=${middleX}&y=${middleY}&width=${Number(((window[2] - window[0]) * unit).toPrecision(5))}`;
    if (layers.toggled.length) address += `&toggle=${layers.toggled}`;
    if (violations?.address) address += `&rule=${encodeURIComponent(violations.address.id)}&number=${violations.address.number}`;
    history.replaceState(null, "", address);
  };
  addEventListener("hashchange", read);
  stage.addEventListener("settle", write);
  read();
}

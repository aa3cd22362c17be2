// The painted picture. It lives in the daemon as a frame layer, so presets keep it and other panels share it.
import { latest } from "../core/latest.js";
import { blankFrame, fromBase64, placeOf, srgbOf, toBase64 } from "../core/pixels.js";
import { call } from "../core/rpc.js";
import { info, layers } from "../core/store.js";

const NAME = "paint";
/** Over the effects, and under streams. */
const PRIORITY = 50;
const MAX_UNDO = 50;

const layer = () => layers.value.find(({ name, kind, zone }) => name === NAME && kind === "frame" && zone === null);

/** The daemon's copy, as `rgba8`. */
async function fetchFrame() {
  const frame = blankFrame(info.value);
  const stored = layer() && (await call("layer.get", { name: NAME }).catch(() => null));
  const samples = new DataView(fromBase64(stored?.data ?? "").buffer);
  if (samples.byteLength !== 2 * frame.length) return frame;
  return frame.map((_, i) => {
    const light = samples.getUint16(2 * i, true) / 65535;
    return i % 4 === 3 ? Math.round(255 * light) : srgbOf(light);
  });
}

/** @param {(send: () => Promise<unknown>) => Promise<unknown>} guard Runs a call, and tells of its failure. */
export function painting(guard) {
  /** @type {Uint8Array} */
  let frame = blankFrame(info.value);
  /** @type {Uint8Array[]} */
  const history = [];
  let edits = 0;
  const send = () =>
    frame.some(Boolean)
      ? call("frame.set", {
          name: NAME,
          zone: null,
          format: "rgba8",
          data: toBase64(frame),
          ...(!layer() && { priority: PRIORITY }),
        })
      : call("layer.clear", { name: NAME });
  const sender = latest(() => guard(send));
  const changed = () => sender.push(++edits);

  const follower = latest(async () => {
    const editsBefore = edits;
    if (sender.busy) return;
    const theirs = await fetchFrame();
    if (edits === editsBefore) frame = theirs;
  });
  for (const signal of [layers, info]) signal.watch(follower.push);

  return {
    /** Marks the point that undo() returns to. */
    begin() {
      history.push(frame.slice());
      history.splice(0, history.length - MAX_UNDO);
    },
    /**
     * @param {Led[]} leds
     * @param {number[]} rgba
     */
    put(leds, rgba) {
      for (const led of leds) frame.set(rgba, 4 * placeOf(info.value, led));
      changed();
    },
    undo() {
      frame = history.pop() ?? frame;
      changed();
    },
  };
}

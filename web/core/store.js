// The daemon's state as the panel last heard it. Every event carries the whole of its subject.
import { call, onEvent } from "./rpc.js";
import { Signal, watchAll } from "./signal.js";

/** @type {Signal<Info>} */
export const info = new Signal();
/** @type {Signal<Status>} */
export const status = new Signal();
/** @type {Signal<Output>} */
export const output = new Signal();
/** @type {Signal<Effect[]>} */
export const effects = new Signal();
/** @type {Signal<Palette[]>} */
export const palettes = new Signal();
/** @type {Signal<Layer[]>} Lowest first. */
export const layers = new Signal();
/** @type {Signal<Presets>} */
export const presets = new Signal();
/** @type {Signal<Playlists>} */
export const playlists = new Signal();
/** @type {Signal<Schedule>} */
export const schedule = new Signal();
/** @type {Signal<Picture[]>} */
export const images = new Signal();

/** @type {Signal<boolean>} */
export const online = new Signal();
/** @type {Signal<boolean>} */
export const readOnly = new Signal();

/** @type {Signal<string>} The layer that the user last picked for editing. */
export const pickedLayer = new Signal("main");
/** @type {Signal<{name: string, layer?: Layer}>} The layer that the gallery changes. It need not exist yet. */
export const current = new Signal();

/** The cross-fade for changes that are made in one step. */
export const FADE_MS = 300;

/** @type {WeakMap<object, number>} */
const arrivals = new WeakMap();

/**
 * What is left now of a time that the daemon gave.
 * @param {object} holder The layer, or the list of playlists, that it came in.
 * @param {number} timeMs
 */
export const remainingMs = (holder, timeMs) => Math.max(0, timeMs + (arrivals.get(holder) ?? 0) - performance.now());

/** @type {<T extends object>(holder: T) => T} */
const stamp = (holder) => (arrivals.set(holder, performance.now()), holder);

/** @type {[method: string, event: string | null, take: (result: any) => void][]} */
const SUBJECTS = [
  ["session.get", null, (result) => readOnly.set(result.read_only)],
  ["info.get", null, (result) => info.set(result)],
  ["palettes.list", null, (result) => palettes.set(result.palettes)],
  ["images.list", "images.changed", (result) => images.set(result.images)],
  ["effects.list", null, (result) => effects.set(result.effects)],
  ["output.get", "output.changed", (result) => output.set(result)],
  ["layers.list", "layers.changed", (result) => layers.set(result.layers.map(stamp))],
  ["presets.list", "presets.changed", (result) => presets.set(result)],
  ["playlists.list", "playlists.changed", (result) => playlists.set(stamp(result))],
  ["schedule.get", "schedule.changed", (result) => schedule.set(result)],
];

export const loadStatus = async () => status.set(await call("status.get"));

export async function loadAll() {
  await Promise.all([call("events.subscribe"), ...SUBJECTS.map(([method, , take]) => call(method).then(take))]);
}

/**
 * Takes the answer in at once, so that a control never shows the older value while the event is on its way.
 * @param {string} name
 * @param {object} changes
 */
export async function setLayer(name, changes) {
  const changed = stamp(await call("layer.set", { name, ...changes }));
  const others = layers.value.some((layer) => layer.name === name) ? layers.value : [...layers.value, changed];
  layers.set(others.map((layer) => (layer.name === name ? changed : layer)));
}

/** @param {object} changes */
export const setOutput = async (changes) => output.set(await call("output.set", changes));

/** @param {string} stem */
export function freeLayerName(stem) {
  let name = stem;
  for (let number = 2; layers.value.some((layer) => layer.name === name); number++) name = `${stem}-${number}`;
  return name;
}

// A call that fails here has lost its connection, and the next connection loads everything.
const ignore = () => {};
for (const [, event, take] of SUBJECTS) if (event) onEvent(event, take);
for (const event of ["chip.state", "chip.faults", "storage.changed"]) onEvent(event, () => loadStatus().catch(ignore));
onEvent("config.reloaded", () => loadAll().catch(ignore));

// Left to itself the gallery keeps off other programs' status lights.
watchAll([layers, pickedLayer], () => {
  const editable = layers.value.filter((layer) => layer.kind === "effect");
  const layer =
    editable.find(({ name }) => name === pickedLayer.value) ??
    editable.find(({ name }) => name === "main") ??
    editable.find(({ owned, pinned, ttl_ms }) => !owned && !pinned && ttl_ms === null);
  current.set({ name: layer?.name ?? freeLayerName("main"), layer });
});

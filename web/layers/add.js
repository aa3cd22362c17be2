import { effects, FADE_MS, freeLayerName, layers, pickedLayer, setLayer } from "../core/store.js";
import { capital } from "../core/words.js";
import { labelled, openForm } from "../ui/card.js";
import { h } from "../ui/dom.js";
import { setOptions } from "../ui/editors.js";
import { zoneOptions } from "./zones.js";

const LIFETIMES_MS = { "Until removed": 0, "10 seconds": 1e4, "1 minute": 6e4, "10 minutes": 6e5, "1 hour": 3.6e6 };

/** Asks for a new layer, and puts it above the other effects but under any stream or passing alert. */
export function addLayer() {
  const name = h("input", { type: "text", required: true, value: freeLayerName("layer") });
  const effect = setOptions(
    h("select"),
    effects.value.map((known) => [known.name, capital(known.name)]),
    effects.value[0].name,
  );
  const zone = setOptions(h("select"), zoneOptions(), "");
  const lifetime = setOptions(
    h("select"),
    Object.entries(LIFETIMES_MS).map(([label, ms]) => [String(ms), label]),
    "0",
  );
  const inputs = [
    labelled("Name", name),
    labelled("Effect", effect),
    labelled("Zone", zone),
    labelled("Lasts", lifetime),
  ];
  openForm("Add a layer", "Add", inputs, async () => {
    if (freeLayerName(name.value) !== name.value) throw new Error(`there is already a layer called “${name.value}”`);
    const top = layers.value.findLast(
      ({ kind, owned, pinned, ttl_ms }) => kind !== "stream" && !owned && !pinned && ttl_ms === null,
    );
    const settings = { effect: effect.value, zone: zone.value || null, priority: top?.priority ?? 0 };
    await setLayer(name.value, { ...settings, ttl_ms: Number(lifetime.value), fade_ms: FADE_MS });
    pickedLayer.set(name.value);
  });
}

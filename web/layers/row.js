// One layer of the stack.
import { ledsOf } from "../core/pixels.js";
import { call } from "../core/rpc.js";
import { FADE_MS, info, layers, pickedLayer, remainingMs, setLayer } from "../core/store.js";
import { capital, duration } from "../core/words.js";
import { outlineOnHover } from "../stage/marks.js";
import { iconButton } from "../ui/button.js";
import { guarded } from "../ui/card.js";
import { div, fill, h, span } from "../ui/dom.js";
import { menuEditor } from "../ui/editors.js";
import { field } from "../ui/field.js";
import { icon } from "../ui/icons.js";
import { shareEditor } from "../ui/slider.js";
import { thumbnail } from "../ui/thumbnail.js";
import { WRITTEN_OUT, zoneOptions, zoneText } from "./zones.js";

const BLENDS = ["normal", "add", "multiply", "screen", "max"];

/** @param {Layer} layer */
const tagsOf = (layer) =>
  [
    layer.ttl_ms !== null && `${duration(remainingMs(layer, layer.ttl_ms))} left`,
    layer.pinned && "pinned",
    (layer.owned || layer.kind === "stream") && "while connected",
    !layer.active && "no frames",
  ].map((tag) => tag && span("tag", tag));

/** @param {() => Layer} layer */
function settings(layer) {
  const { name } = layer();
  const zones = () => [
    ...zoneOptions(),
    ...(layer().zone instanceof Object ? [[WRITTEN_OUT, zoneText(layer().zone)]] : []),
  ];
  const opacity = field("Opacity", shareEditor, (value) => setLayer(name, { opacity: value }));
  const blends = menuEditor(() => BLENDS.map((mode) => [mode, capital(mode)]));
  const blend = field("Blend", blends, (value) => setLayer(name, { blend: value, fade_ms: FADE_MS }));
  const zone = field("Zone", menuEditor(zones), (value) => setLayer(name, { zone: value || null, fade_ms: FADE_MS }));
  return {
    element: div("layer-settings", zone.element, blend.element, opacity.element),
    show() {
      const { zone: where } = layer();
      opacity.show(layer().opacity);
      blend.show(layer().blend);
      zone.show(where instanceof Object ? WRITTEN_OUT : (where ?? ""));
    },
  };
}

/**
 * @param {Layer} layer
 * @returns {Part<Layer>}
 */
export function layerRow(layer) {
  const { name } = layer;
  /** @param {number} step */
  const next = (step) => layers.value[layers.value.indexOf(layer) + step]?.name;
  const raise = iconButton(`Raise ${name}`, () => call("layer.move", { name, above: next(1), fade_ms: FADE_MS }), "up");
  const lower = iconButton(
    `Lower ${name}`,
    () => call("layer.move", { name, below: next(-1), fade_ms: FADE_MS }),
    "down",
  );
  const remove = iconButton(`Remove ${name}`, () => call("layer.clear", { name, fade_ms: FADE_MS }), "close");
  const picture = thumbnail(() => (layer.effect ? { effect: layer.effect, params: layer.params } : null));
  const edit = h("a", {
    href: "#effects",
    class: "preview",
    "aria-label": `Edit ${name}`,
    onclick: () => pickedLayer.set(name),
  });
  edit.append(picture.element);
  const symbol = div("preview symbol");
  const tags = div("tags");
  const about = span("hint about");
  const controls = settings(() => layer);
  const title = div("grow", div("cluster", h("h3", { class: "name" }, name), tags));
  const head = div("layer-head", edit, symbol, title, about, guarded(div("tools", raise, lower, remove)));
  const element = h("li", { class: "item layer", "aria-label": name }, head, guarded(controls.element));
  outlineOnHover(element, () => (typeof layer.zone === "string" ? ledsOf(info.value, layer.zone) : []));
  return {
    element,
    show(changed) {
      layer = changed;
      edit.hidden = !layer.effect;
      symbol.hidden = !edit.hidden;
      fill(symbol, icon(layer.kind === "stream" ? "film" : "edit"));
      fill(tags, ...tagsOf(layer));
      fill(about, `${capital(layer.effect ?? layer.kind)} · priority ${layer.priority} · from ${layer.source}`);
      raise.disabled = next(1) === undefined;
      lower.disabled = next(-1) === undefined;
      controls.show();
      picture.refresh();
    },
  };
}

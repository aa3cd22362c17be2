// The gallery, and the controls of the current layer's effect.
import { watchAll } from "../core/signal.js";
import { current, effects, FADE_MS, images, layers, pickedLayer, setLayer } from "../core/store.js";
import { capital } from "../core/words.js";
import { iconButton } from "../ui/button.js";
import { card, guarded } from "../ui/card.js";
import { div, fill, h, hint, keyed, span } from "../ui/dom.js";
import { setOptions } from "../ui/editors.js";
import { paramControls } from "../ui/params.js";
import { copyAs } from "./copy.js";
import { gallery } from "./gallery.js";

/**
 * @param {Layer} layer
 * @returns {Part<Layer>}
 */
function controlsOf({ name, effect }) {
  const table = effects.value.find((known) => known.name === effect)?.params ?? [];
  const controls = paramControls(table, (params) => setLayer(name, { params }));
  return { element: controls.element, show: (layer) => controls.show(layer.params ?? {}) };
}

function editor() {
  const title = span("");
  const about = hint();
  const covered = h("p", { class: "note" });
  const menu = h("select");
  menu.onchange = () => pickedLayer.set(menu.value);
  const picker = h("label", { class: "inline" }, span("hint", "Layer"), menu);
  const reset = iconButton(
    "Reset to the defaults",
    () => setLayer(current.value.name, { params: null, fade_ms: FADE_MS }),
    "undo",
  );
  const holder = div("");
  const showControls = keyed(holder, ({ name, effect }) => `${effect} ${name}`, controlsOf);
  watchAll([current, effects, images], () => {
    const { name, layer } = current.value;
    const above = layer ? layers.value.slice(layers.value.indexOf(layer) + 1) : [];
    const covers = above.filter(({ active, zone }) => active && zone === null).map((cover) => `“${cover.name}”`);
    fill(title, layer ? capital(String(layer.effect)) : "No effect");
    fill(
      about,
      effects.value.find((effect) => effect.name === layer?.effect)?.description ?? "Pick one from the gallery.",
    );
    fill(covered, covers.length > 0 && `This layer lies under ${covers.join(", ")}.`);
    setOptions(
      menu,
      layers.value
        .filter(({ kind }) => kind === "effect")
        .map((other) => [other.name])
        .reverse(),
      name,
    );
    reset.hidden = !layer;
    showControls(layer ? [layer] : []);
  });
  return card(title, div("cluster", picker, guarded(reset)), about, covered, guarded(holder), copyAs());
}

/** @returns {View} */
export const effectsView = () => ({ panes: [div("pane beside", gallery()), div("pane under", editor())] });

import { call } from "../core/rpc.js";
import { FADE_MS, output, presets } from "../core/store.js";
import { attempt, button, deleteButton } from "../ui/button.js";
import { card, guarded, labelled, openForm } from "../ui/card.js";
import { div, fill, h, keyed, span } from "../ui/dom.js";
import { thumbnail } from "../ui/thumbnail.js";

/**
 * The effect that most of a preset's picture is likely to be.
 * @param {string} name
 */
async function mainEffectOf(name) {
  /** @type {Layer[]} */
  const all = (await call("preset.get", { name })).layers;
  const drawn = all.filter(({ effect }) => effect);
  const layer = drawn.find(({ zone }) => !zone) ?? drawn[0];
  return layer?.effect ? { effect: layer.effect, params: layer.params } : null;
}

/**
 * @param {Presets["presets"][0]} preset
 * @returns {Part<Presets["presets"][0]>}
 */
function tile({ name }) {
  const picture = thumbnail(() => mainEffectOf(name));
  const about = span("hint name");
  const load = h("button", { type: "button", class: "tile", title: name }, picture.element, span("name", name), about);
  load.onclick = () => attempt(load, () => call("preset.load", { name, fade_ms: FADE_MS }));
  return {
    element: div(
      "deletable",
      load,
      deleteButton(name, () => call("preset.delete", { name })),
    ),
    show({ effects }) {
      load.ariaPressed = String(presets.value.current === name);
      fill(about, effects.map((effect) => effect ?? "frame").join(" + ") || "dark");
      picture.refresh();
    },
  };
}

function save() {
  const name = h("input", { type: "text", required: true });
  const warning = h("p", { class: "note", role: "status" });
  name.oninput = () =>
    fill(
      warning,
      presets.value.presets.some((known) => known.name === name.value) && "This replaces the preset of that name.",
    );
  const keep = h("input", { type: "checkbox", role: "switch" });
  const inputs = [labelled("Name", name), warning, h("label", { class: "inline" }, keep, "Keep the brightness too")];
  openForm("Save what is showing", "Save", inputs, () =>
    call("preset.save", { name: name.value, ...(keep.checked && { brightness: output.value.brightness }) }),
  );
}

export function presetsCard() {
  const tiles = div("tiles");
  const showTiles = keyed(tiles, ({ name }) => name, tile);
  presets.watch((list) => showTiles(list.presets));
  const empty = h("p", { class: "empty" }, "Save a look that you like, and bring it back with one touch.");
  return card("Presets", guarded(button("Save preset", save, "plus")), guarded(tiles, empty));
}

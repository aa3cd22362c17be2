import { watchAll } from "../core/signal.js";
import { current, effects, FADE_MS, images, setLayer } from "../core/store.js";
import { capital } from "../core/words.js";
import { attempt } from "../ui/button.js";
import { card, guarded } from "../ui/card.js";
import { div, h, keyed, span } from "../ui/dom.js";
import { radioEditor } from "../ui/editors.js";
import { thumbnail } from "../ui/thumbnail.js";

const ALL = "all";
/** Most people come for these, so they stand first. */
const FIRST_GROUP = "ambient";

/**
 * An effect with its defaults. One that needs an image gets the first that there is.
 * @param {Effect} effect
 */
function withDefaults({ name, params }) {
  const image = images.value[0]?.name;
  const needed = params.filter(({ type }) => image && type === "image").map((param) => [param.name, image]);
  return { effect: name, params: Object.fromEntries(needed) };
}

/**
 * @param {Effect} effect
 * @returns {Part<Effect>}
 */
function tile(effect) {
  const picture = thumbnail(() => withDefaults(effect));
  const element = h(
    "button",
    { type: "button", class: "tile", title: effect.description },
    picture.element,
    span("name", effect.name),
  );
  const isShowing = () => current.value.layer?.effect === effect.name;
  element.onclick = () =>
    isShowing() || attempt(element, () => setLayer(current.value.name, { ...withDefaults(effect), fade_ms: FADE_MS }));
  return {
    element,
    show() {
      element.ariaPressed = String(isShowing());
      picture.refresh();
    },
  };
}

export function gallery() {
  const sorted = () =>
    effects.value.toSorted((a, b) => Number(b.group === FIRST_GROUP) - Number(a.group === FIRST_GROUP));
  const tiles = div("tiles gallery");
  const showTiles = keyed(tiles, ({ name }) => name, tile);
  const groups = [ALL, ...new Set(sorted().map(({ group }) => group))];
  const filter = radioEditor(groups, (group) => [capital(group)])("Kind of effect", (chosen) => {
    sorted().forEach(({ group }, i) => tiles.children[i].toggleAttribute("hidden", chosen !== ALL && group !== chosen));
    tiles.scrollLeft = 0;
  });
  filter.show(ALL);
  filter.element.className = "filter";
  watchAll([effects, images, current], () => showTiles(sorted()));
  const element = card("Effects", filter.element, guarded(tiles));
  element.classList.add("open");
  return element;
}

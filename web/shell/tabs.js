// The tabs. Each has an address, so that Back and bookmarks work.
import { listenForDrops } from "../create/drop.js";
import { createView } from "../create/view.js";
import { effectsView } from "../effects/view.js";
import { hardwareView } from "../hardware/view.js";
import { layersView } from "../layers/view.js";
import { presetsView } from "../presets/view.js";
import { chosenLed, outlined } from "../stage/marks.js";
import { tool } from "../stage/touch.js";
import { div, h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";

/** @type {[name: string, symbol: import("../ui/icons.js").IconName, create: () => View][]} */
const TABS = [
  ["Effects", "spark", effectsView],
  ["Layers", "layers", layersView],
  ["Presets", "bookmark", presetsView],
  ["Create", "edit", createView],
  ["Hardware", "chip", hardwareView],
];

/** @param {HTMLElement} main Takes each view when it is first opened. */
export function tabs(main) {
  const links = TABS.map(([name, symbol]) => h("a", { href: `#${name.toLowerCase()}` }, icon(symbol), name));
  /** @type {(View & {element: HTMLElement})[]} */
  const views = [];
  let open = -1;
  const route = () => {
    const wanted = Math.max(
      0,
      links.findIndex((link) => link.hash === location.hash),
    );
    if (wanted === open) return;
    views[open]?.leave?.();
    open = wanted;
    if (!views[open]) {
      const view = TABS[open][2]();
      views[open] = Object.assign(view, { element: main.appendChild(div("view", ...view.panes)) });
    }
    views.forEach(({ element }, i) => (element.hidden = i !== open));
    links.forEach((link, i) => (link.ariaCurrent = i === open ? "page" : null));
    chosenLed.set(null);
    outlined.set([]);
    tool.set(views[open].tool ?? null);
    views[open].enter?.();
    document.title = `${TABS[open][0]} · lp586xd`;
    scrollTo(0, 0);
  };
  addEventListener("hashchange", route);
  listenForDrops(() => {
    location.hash = "create";
    route();
  });
  route();
  return h("nav", { "aria-label": "Views" }, ...links);
}

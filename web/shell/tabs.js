// The tabs. Each has an address, so that Back and bookmarks work.
import { effectsView } from "../effects/view.js";
import { chosenLed, outlined } from "../stage/marks.js";
import { tool } from "../stage/touch.js";
import { div, h } from "../ui/dom.js";
import { dots } from "../ui/icons.js";

/** @type {[name: string, picture: string, create: () => View][]} */
const TABS = [
  ["Effects", "..#.. .###. ##### .###. ..#..", effectsView],
];

/** @param {HTMLElement} main Takes each view when it is first opened. */
export function tabs(main) {
  const links = TABS.map(([name, picture]) => h("a", { href: `#${name.toLowerCase()}` }, dots(picture), name));
  /** @type {(View & {element: HTMLElement})[]} */
  const views = [];
  let open = -1;
  const route = () => {
    views[open]?.leave?.();
    open = Math.max(0, links.findIndex((link) => link.hash === location.hash));
    if (!views[open]) {
      const view = TABS[open][2]();
      views[open] = { ...view, element: main.appendChild(div("view", ...view.panes)) };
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
  route();
  return h("nav", { "aria-label": "Views" }, ...links);
}

import { stayConnected } from "./core/link.js";
import { online } from "./core/store.js";
import { connectionNotice } from "./shell/connection.js";
import { master } from "./shell/master.js";
import { tabs } from "./shell/tabs.js";
import { themeButton } from "./shell/theme.js";
import { askToken } from "./shell/token.js";
import { stage } from "./stage/stage.js";
import { h, span } from "./ui/dom.js";

const header = h("header", {}, h("h1", {}, h("img", { src: "icon.svg", alt: "" }), span("", "lp586xd")));
const main = h("main");
document.body.replaceChildren(header, connectionNotice(), main);

// The views are built once everything that they show has been loaded.
online.watch((isOnline) => {
  if (!isOnline || main.hasChildNodes()) return;
  main.append(stage());
  header.append(tabs(main), master(), themeButton());
});
stayConnected(askToken);

import { hasToken, urlOf } from "../core/access.js";
import { current } from "../core/store.js";
import { button } from "../ui/button.js";
import { div, fill, h } from "../ui/dom.js";
import { asCtl, asCurl } from "./commands.js";

/** Buttons that copy the current layer as a command, and show what they copied. */
export function copyAs() {
  const command = h("code", { class: "command" });
  const outcome = h("span", { class: "hint", role: "status" });
  /** @param {(layer: Layer) => string} write */
  const copy = async (write) => {
    if (!current.value.layer) return;
    const text = write(current.value.layer);
    fill(command, text);
    command.scrollIntoView({ block: "nearest" });
    try {
      await navigator.clipboard.writeText(text);
      fill(outcome, "Copied");
    } catch {
      // Browsers keep the clipboard from pages on plain HTTP, but still let them copy a selection.
      getSelection()?.selectAllChildren(command);
      fill(outcome, document.execCommand("copy") ? "Copied" : "Selected, ready to copy");
    }
  };
  const buttons = div(
    "cluster small",
    button("Copy as lp586xctl", () => copy(asCtl), "copy"),
    button("Copy as curl", () => copy((layer) => asCurl(layer, urlOf("rpc"), hasToken())), "copy"),
    outcome,
  );
  const element = div("stack ruled", buttons, command);
  let copied = "";
  current.watch(({ layer }) => {
    element.hidden = !layer;
    const look = layer ? asCtl(layer) : "";
    if (look !== copied) [command, outcome].forEach((stale) => fill(stale));
    copied = look;
  });
  return element;
}

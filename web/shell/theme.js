import { stored } from "../core/access.js";
import { iconButton } from "../ui/button.js";

const KEY = "lp586xd theme";
const root = document.documentElement;
const system = () => (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

root.dataset.theme = stored(KEY);

/** Choosing the system's own theme goes back to following it. */
function toggle() {
  const theme = (root.dataset.theme || system()) === "dark" ? "light" : "dark";
  root.dataset.theme = stored(KEY, theme === system() ? "" : theme);
}

export const themeButton = () => iconButton("Switch between light and dark", toggle, "theme");

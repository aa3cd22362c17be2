import { div } from "../ui/dom.js";
import { chipsCard } from "./chips.js";
import { inputsCard } from "./inputs.js";
import { plotsCard } from "./plots.js";
import { probeCard } from "./probe.js";
import { systemCard } from "./system.js";

/** @returns {View} */
export function hardwareView() {
  const { element, tool, leave } = probeCard();
  const panes = [div("pane under", element, plotsCard()), div("pane beside", chipsCard(), inputsCard(), systemCard())];
  return { panes, tool, leave };
}

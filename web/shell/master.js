// Power and brightness.
import { FADE_MS, output, setOutput } from "../core/store.js";
import { iconButton } from "../ui/button.js";
import { guarded } from "../ui/card.js";
import { div } from "../ui/dom.js";
import { field } from "../ui/field.js";
import { shareEditor } from "../ui/slider.js";

/** Just long enough to smooth the slider's steps. */
const GLIDE_MS = 80;

export function master() {
  const brightness = field("Brightness", shareEditor, (value) => setOutput({ brightness: value, fade_ms: GLIDE_MS }));
  const power = iconButton("Power", () => setOutput({ on: !output.value.on, fade_ms: FADE_MS }), "power");
  Object.assign(power, { className: "button power", role: "switch" });
  output.watch((state) => {
    brightness.show(state.brightness);
    power.ariaChecked = String(state.on);
  });
  return div("master", guarded(brightness.element, power));
}

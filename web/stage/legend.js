// The line under the matrix, which is in sight on every tab.
import { watchAll } from "../core/signal.js";
import { info, online, output, readOnly, status } from "../core/store.js";
import { count } from "../core/words.js";
import { iconButton } from "../ui/button.js";
import { div, fill, h, span } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { calm } from "../ui/motion.js";
import { tool } from "./touch.js";

/** @param {Status} state */
function worstTrouble({ chips, storage }) {
  const offline = chips.filter(({ state }) => state === "offline").length;
  const faults = chips.flatMap((chip) => chip.faults).length;
  if (offline) return `${count(offline, "chip")} offline`;
  if (!storage.ok) return "Not saving";
  if (faults) return count(faults, "fault");
  return storage.set_aside.length > 0 && count(storage.set_aside.length, "bad file");
}

export function legend() {
  const badges = h("div", { class: "badges", role: "status" });
  watchAll([info, output, readOnly, status], () => {
    const trouble = worstTrouble(status.value);
    fill(
      badges,
      info.value.simulated && span("badge", "Simulated"),
      readOnly.value && span("badge", "Read-only"),
      !output.value.on && span("badge", "Off"),
      trouble && h("a", { class: "badge", href: "#hardware" }, trouble),
    );
  });
  const figures = span("figures");
  watchAll([status, online], () => {
    const { frames, power } = status.value;
    const live = `${Math.round(frames.fps)} fps · ${Math.round(power.estimated_ma)} mA${power.limited ? ", limited" : ""}`;
    fill(figures, online.value ? live : "no signal");
  });
  const caption = span("caption");
  watchAll([tool, info], () =>
    fill(
      caption,
      tool.value?.hint ?? `${count(info.value.pixels.length, "LED")} · ${count(info.value.chips.length, "chip")}`,
    ),
  );
  const pause = iconButton("Reduce motion", () => calm.set(!calm.value), "pause");
  calm.watch((isCalm) => {
    pause.ariaPressed = String(isCalm);
    pause.replaceChildren(icon(isCalm ? "play" : "pause"));
  });
  return div("legend", badges, caption, figures, pause);
}

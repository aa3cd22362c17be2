// Troubles that matter on every tab.
import { refusal } from "../core/link.js";
import { online, status } from "../core/store.js";
import { capital, count } from "../core/words.js";
import { fill, h } from "../ui/dom.js";

/** @param {Status} state */
function troublesOf({ chips, storage }) {
  const offline = chips.filter(({ state }) => state === "offline");
  const faults = chips.flatMap((chip) => chip.faults);
  return [
    offline.length === 1 && `Chip “${offline[0].name}” is offline.`,
    offline.length > 1 && `${offline.length} chips are offline.`,
    faults.length > 0 && `${count(faults.length, "LED fault")}.`,
    !storage.ok && "Changes are not being saved.",
    storage.set_aside.length > 0 && `${count(storage.set_aside.length, "saved file")} could not be read.`,
  ].filter(Boolean);
}

export function notices() {
  const element = h("div", { class: "notices", role: "status" });
  const show = () => {
    const isLost = online.value === false;
    document.body.classList.toggle("lost", isLost);
    const troubles = status.value ? troublesOf(status.value).join(" ") : "";
    const why = refusal.value && ` ${capital(refusal.value)}.`;
    if (isLost) fill(element, h("p", { class: "bad" }, `No connection to the daemon.${why} Trying again…`));
    else fill(element, troubles && h("p", {}, `${troubles} `, h("a", { href: "#hardware" }, "See Hardware")));
  };
  for (const signal of [online, refusal, status]) signal.watch(show);
  return element;
}

import { refusal } from "../core/link.js";
import { watchAll } from "../core/signal.js";
import { online } from "../core/store.js";
import { capital } from "../core/words.js";
import { fill, h } from "../ui/dom.js";

/** Says so while the connection is lost. */
export function connectionNotice() {
  const element = h("div", { class: "connection", role: "status" });
  watchAll([online, refusal], () => {
    document.body.classList.toggle("lost", !online.value);
    const why = refusal.value && ` ${capital(refusal.value)}.`;
    fill(element, !online.value && h("p", {}, `No connection to the daemon.${why} Trying again…`));
  });
  online.watch((isOnline) => isOnline && document.querySelectorAll(".error").forEach((stale) => stale.remove()));
  return element;
}

// The daemon itself, its storage and its broker.
import { hasToken, setToken } from "../core/access.js";
import { info, status } from "../core/store.js";
import { duration } from "../core/words.js";
import { button } from "../ui/button.js";
import { card, facts } from "../ui/card.js";
import { div, fill, h } from "../ui/dom.js";

/** @param {Status} state */
const problemsOf = ({ storage, mqtt }) => [
  storage.error && `Saving failed: ${storage.error}`,
  ...storage.set_aside.map(
    ({ file, moved_to, reason }) => `${file} could not be read${moved_to ? `, and is now ${moved_to}` : ""}: ${reason}`,
  ),
  mqtt && !mqtt.connected && `MQTT is not connected${mqtt.error ? `: ${mqtt.error}` : ""}`,
];

function forgetToken() {
  setToken("");
  location.reload();
}

export function systemCard() {
  const [figures, problems] = [div(""), div("stack")];
  status.watch((state) => {
    const saved = state.storage.directory ?? "nowhere: forgotten at exit";
    fill(
      figures,
      facts({
        Version: info.value.version,
        "Up for": duration(1000 * state.uptime_s),
        "Saves to": saved,
        MQTT: state.mqtt?.broker,
      }),
    );
    fill(problems, ...problemsOf(state).map((problem) => problem && h("p", { class: "note warn" }, problem)));
  });
  return card("Daemon", hasToken() && button("Forget the token", forgetToken), figures, problems);
}

import { call } from "../core/rpc.js";
import { schedule } from "../core/store.js";
import { capital, duration, percent } from "../core/words.js";
import { button, deleteButton, iconButton } from "../ui/button.js";
import { card, guarded } from "../ui/card.js";
import { div, fill, h, hint, keyed, span } from "../ui/dom.js";
import { DAYS, editEntry } from "./schedule_form.js";

/** @type {Record<string, string | undefined>} */
const WEEKS = { [DAYS.join()]: "Every day", [DAYS.slice(0, 5).join()]: "Weekdays", "sat,sun": "Weekends" };

/** @param {ScheduleEntry} entry */
function actionsOf({ on, brightness, preset, playlist }) {
  const actions = [
    on !== undefined && `turn ${on ? "on" : "off"}`,
    brightness !== undefined && `brightness ${percent(brightness)}`,
    preset && `show “${preset}”`,
    playlist && `play “${playlist}”`,
  ];
  return capital(actions.filter(Boolean).join(", "));
}

/**
 * The daemon takes the schedule whole. This starts from the newest, which another panel may have changed.
 * @param {ScheduleEntry | null} old
 * @param {ScheduleEntry[]} fresh
 */
function replace(old, ...fresh) {
  const { entries } = schedule.value;
  const at = entries.findIndex((entry) => JSON.stringify(entry) === JSON.stringify(old));
  return call("schedule.set", { entries: at < 0 ? [...entries, ...fresh] : entries.toSpliced(at, 1, ...fresh) });
}

/**
 * @param {ScheduleEntry} entry
 * @returns {Part<ScheduleEntry>}
 */
function row(entry) {
  const { days = DAYS, fade_ms } = entry;
  const time = entry.time.replace(/^(..:..):00$/, "$1");
  const when = `${WEEKS[days.join()] ?? days.map(capital).join(" ")}${fade_ms ? ` · ${duration(fade_ms)} fade` : ""}`;
  const tags = span("tags");
  const name = `the entry at ${time}`;
  const edit = iconButton(`Edit ${name}`, () => editEntry(entry, (fresh) => replace(entry, fresh)), "edit");
  const words = div("grow", span("label", actionsOf(entry)), span("hint", when));
  const tools = div(
    "tools",
    edit,
    deleteButton(name, () => replace(entry)),
  );
  return {
    element: h("li", { class: "item" }, div("row", div("time", time, tags), words, tools)),
    show: (same) =>
      fill(tags, schedule.value.entries[schedule.value.next?.index ?? -1] === same && span("tag", "next")),
  };
}

export function scheduleCard() {
  const list = h("ol", { class: "items" });
  const showRows = keyed(list, (entry, i) => `${i} ${JSON.stringify(entry)}`, row);
  const clock = hint();
  schedule.watch(({ entries, clock_set, utc_offset_s }) => {
    showRows(entries.toSorted((a, b) => a.time.localeCompare(b.time)));
    const zone = `UTC${utc_offset_s < 0 ? "−" : "+"}${new Date(1000 * Math.abs(utc_offset_s)).toISOString().slice(11, 16)}`;
    fill(
      clock,
      clock_set ? `In the gateway's time, ${zone}` : "The gateway's clock is not set, so the schedule waits.",
    );
  });
  const add = button("Add an entry", () => editEntry(null, (entry) => replace(null, entry)), "plus");
  const empty = h("p", { class: "empty" }, "Dim at night, or change the look at opening time.");
  return card("Schedule", guarded(add), clock, guarded(list, empty));
}

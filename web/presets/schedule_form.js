import { playlists, presets } from "../core/store.js";
import { capital } from "../core/words.js";
import { labelled, openForm } from "../ui/card.js";
import { div, h, span } from "../ui/dom.js";
import { setOptions } from "../ui/editors.js";
import { millisecondsOf, secondsInput } from "./inputs.js";

export const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/**
 * A menu whose values are members of an entry, as JSON.
 * @param {[members: object, label: string][]} options
 * @param {object} chosen
 */
const memberMenu = (options, chosen) =>
  setOptions(
    h("select"),
    [["{}", "No change"], ...options.map(([members, label]) => [JSON.stringify(members), label])],
    JSON.stringify(chosen),
  );

/** @param {ScheduleEntry} entry */
function showMenu({ preset, playlist }) {
  /** @type {(kind: string, list: {name: string}[], chosen?: string) => [object, string][]} */
  const optionsOf = (kind, list, chosen) =>
    [...new Set([...list.map(({ name }) => name), ...(chosen ? [chosen] : [])])].map((name) => [
      { [kind]: name },
      `${name} (${kind})`,
    ]);
  const options = [
    ...optionsOf("preset", presets.value.presets, preset),
    ...optionsOf("playlist", playlists.value.playlists, playlist),
  ];
  return memberMenu(options, { preset, playlist });
}

/**
 * @param {ScheduleEntry | null} old
 * @param {(entry: ScheduleEntry) => unknown} save
 */
export function editEntry(old, save) {
  const entry = old ?? { time: "22:00", fade_ms: 2000 };
  const hasSeconds = /:\d\d:(?!00)/.test(entry.time);
  const time = h("input", {
    type: "time",
    required: true,
    step: hasSeconds && 1,
    value: entry.time.slice(0, hasSeconds ? 8 : 5),
  });
  const days = DAYS.map((day) =>
    h("input", { type: "checkbox", class: "unseen", checked: entry.days?.includes(day) ?? true }),
  );
  const week = div("segments", ...days.map((day, i) => h("label", {}, day, span("face", capital(DAYS[i])))));
  Object.assign(week, { role: "group", ariaLabel: "Days" });
  const power = memberMenu(
    [
      [{ on: true }, "Turn on"],
      [{ on: false }, "Turn off"],
    ],
    { on: entry.on },
  );
  const brightness = h("input", { type: "number", min: 0, max: 100, step: "any", placeholder: "No change" });
  if (entry.brightness !== undefined) brightness.value = String(Number((100 * entry.brightness).toPrecision(6)));
  const show = showMenu(entry);
  const fade = secondsInput(entry.fade_ms ?? 0);
  const inputs = [
    div("pair", labelled("Time", time), labelled("Fade, in seconds", fade)),
    week,
    div("pair", labelled("Power", power), labelled("Brightness, in %", brightness)),
    labelled("Show", show),
  ];
  openForm(old ? "Edit the entry" : "Add to the schedule", "Save", inputs, () => {
    const chosen = DAYS.filter((_, i) => days[i].checked);
    if (chosen.length === 0) throw new Error("choose at least one day");
    return save({
      time: time.value,
      ...(chosen.length < DAYS.length && { days: chosen }),
      ...JSON.parse(power.value),
      ...(brightness.value && { brightness: brightness.valueAsNumber / 100 }),
      ...JSON.parse(show.value),
      fade_ms: millisecondsOf(fade),
    });
  });
}

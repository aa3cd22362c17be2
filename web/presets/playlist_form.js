import { call } from "../core/rpc.js";
import { playlists, presets } from "../core/store.js";
import { button, iconButton } from "../ui/button.js";
import { labelled, openForm } from "../ui/card.js";
import { div, h, span } from "../ui/dom.js";
import { setOptions } from "../ui/editors.js";
import { millisecondsOf, secondsInput } from "./inputs.js";

/** @param {PlaylistEntry} entry */
function step({ preset, duration_ms, fade_ms = 0 }) {
  const menu = setOptions(
    h("select", { "aria-label": "Preset" }),
    presets.value.presets.map(({ name }) => [name]),
    preset,
  );
  const earlier = iconButton(
    "Play earlier",
    () => {
      const before = element.previousElementSibling;
      if (before) element.after(before);
    },
    "up",
  );
  const remove = iconButton("Remove this step", () => element.remove(), "close");
  const times = [secondsInput(duration_ms, "Seconds"), secondsInput(fade_ms, "Fade in seconds")];
  const element = h("li", { class: "step" }, menu, ...times, div("tools", earlier, remove));
  return element;
}

/** @param {Element} element */
function entryOf(element) {
  const [duration_ms, fade_ms] = [...element.querySelectorAll("input")].map(millisecondsOf);
  return { preset: element.querySelector("select")?.value, duration_ms, fade_ms };
}

/** @param {Playlist} [playlist] Left out, a new one. */
export function editPlaylist(playlist) {
  const names = presets.value.presets.map(({ name }) => name);
  if (!playlist && names.length === 0) throw new Error("a playlist is made of presets, so save one first");
  const name = h("input", { type: "text", required: true, value: playlist?.name ?? "" });
  const steps = h("ol", { class: "stack" }, ...(playlist?.entries ?? []).map(step));
  const add = () =>
    steps.append(
      step({ preset: names[steps.children.length % names.length] ?? "", duration_ms: 10000, fade_ms: 1000 }),
    );
  if (!playlist) names.slice(0, 2).forEach(add);
  const repeat = h("input", { type: "checkbox", role: "switch", checked: playlist?.repeat ?? true });
  const heads = h(
    "div",
    { class: "step hint", "aria-hidden": "true" },
    span("", "Preset"),
    span("", "Secs"),
    span("", "Fade"),
  );
  const last = div("card-head", button("Add a step", add, "plus"), h("label", { class: "inline" }, "Repeat", repeat));
  openForm(
    playlist ? "Edit the playlist" : "New playlist",
    "Save",
    [labelled("Name", name), div("stack", heads, steps), last],
    async () => {
      const isNewName = name.value !== playlist?.name;
      if (isNewName && playlists.value.playlists.some((known) => known.name === name.value))
        throw new Error(`there is already a playlist called “${name.value}”`);
      await call("playlist.save", {
        name: name.value,
        entries: [...steps.children].map(entryOf),
        repeat: repeat.checked,
      });
    },
  );
}

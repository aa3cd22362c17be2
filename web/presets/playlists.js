import { call } from "../core/rpc.js";
import { playlists, remainingMs, status } from "../core/store.js";
import { count, duration } from "../core/words.js";
import { button, deleteButton, iconButton } from "../ui/button.js";
import { card, guarded, lamp } from "../ui/card.js";
import { div, fill, h, keyed, span } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { editPlaylist } from "./playlist_form.js";

/** @param {Playlist} playlist */
function progressOf({ name, entries, repeat }) {
  const { playing } = playlists.value;
  if (playing?.name !== name) {
    const length = duration(entries.reduce((sum, entry) => sum + entry.duration_ms, 0));
    return span("hint", `${count(entries.length, "step")} · ${length} · ${repeat ? "repeats" : "plays once"}`);
  }
  const left = duration(remainingMs(playlists.value, playing.remaining_ms));
  return lamp(`${entries[playing.index]?.preset} · ${left} left`, "good");
}

/**
 * @param {Playlist} playlist
 * @returns {Part<Playlist>}
 */
function row(playlist) {
  const { name } = playlist;
  const isPlaying = () => playlists.value.playing?.name === name;
  const play = button("", () => (isPlaying() ? call("playlist.stop") : call("playlist.play", { name })));
  play.classList.add("round");
  const about = div("");
  const edit = iconButton(`Edit ${name}`, () => editPlaylist(playlist), "edit");
  const tools = div(
    "tools",
    edit,
    deleteButton(name, () => call("playlist.delete", { name })),
  );
  return {
    element: h("li", { class: "item" }, div("row", play, div("grow", span("name", name), about), tools)),
    show(changed) {
      playlist = changed;
      play.ariaLabel = `${isPlaying() ? "Stop" : "Play"} ${name}`;
      fill(play, icon(isPlaying() ? "stop" : "play"));
      fill(about, progressOf(playlist));
    },
  };
}

export function playlistsCard() {
  const list = h("ul", { class: "items" });
  const showRows = keyed(list, ({ name }) => name, row);
  for (const signal of [playlists, status]) signal.watch(() => showRows(playlists.value.playlists));
  const empty = h("p", { class: "empty" }, "A playlist shows presets one after another.");
  return card("Playlists", guarded(button("New playlist", () => editPlaylist(), "plus")), guarded(list, empty));
}

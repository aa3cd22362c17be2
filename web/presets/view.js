import { div } from "../ui/dom.js";
import { playlistsCard } from "./playlists.js";
import { presetsCard } from "./presets.js";
import { scheduleCard } from "./schedule.js";

/** @returns {View} */
export const presetsView = () => ({
  panes: [div("pane under", presetsCard()), div("pane beside", playlistsCard(), scheduleCard())],
});

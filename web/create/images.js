import { refusalOf, request } from "../core/access.js";
import { call } from "../core/rpc.js";
import { watchAll } from "../core/signal.js";
import { current, FADE_MS, images, setLayer } from "../core/store.js";
import { count } from "../core/words.js";
import { attempt, deleteButton, fileButton } from "../ui/button.js";
import { card, guarded } from "../ui/card.js";
import { div, fill, h, keyed, span } from "../ui/dom.js";
import { thumbnail } from "../ui/thumbnail.js";
import { takeDrops } from "./drop.js";

const MAX_NAME_BYTES = 127;

/** @param {string} image */
const play = (image) => setLayer(current.value.name, { effect: "image", params: { image }, fade_ms: FADE_MS });

/** @param {File} file */
async function upload(file) {
  const stem = file.name.replace(/(?<=.)\.\w+$/, "");
  const name = stem.slice(0, new TextEncoder().encodeInto(stem, new Uint8Array(MAX_NAME_BYTES)).read);
  const reply = await request(`images/${encodeURIComponent(name)}`, { method: "PUT", body: file }).catch(() => null);
  if (!reply?.ok)
    throw new Error(`“${name}” was not stored: ${reply ? await refusalOf(reply) : "the connection was lost"}`);
  await play(name);
}

/**
 * @param {Picture} image
 * @returns {Part<Picture>}
 */
function tile(image) {
  const { name } = image;
  // The seed draws nothing here. It makes the thumbnail of a replaced file a different one.
  const picture = thumbnail(() => ({ effect: "image", params: { image: name }, seed: image.bytes }));
  const about = span("hint name");
  const element = h(
    "button",
    { type: "button", class: "tile", title: name },
    picture.element,
    span("name", name),
    about,
  );
  element.onclick = () => attempt(element, () => play(name));
  return {
    element: div(
      "deletable",
      element,
      deleteButton(name, () => call("image.delete", { name })),
    ),
    show(changed) {
      image = changed;
      element.ariaPressed = String(current.value.layer?.params?.image === name);
      fill(about, `${image.width}×${image.height}${image.frames > 1 ? ` · ${count(image.frames, "frame")}` : ""}`);
      picture.refresh();
    },
  };
}

export function imagesCard() {
  const tiles = div("tiles");
  const showTiles = keyed(tiles, ({ name }) => name, tile);
  watchAll([images, current], () => showTiles(images.value));
  const choose = guarded(fileButton("Add an image", "upload", "image/png,image/gif", upload));
  const element = card(
    "Images",
    choose,
    guarded(tiles, h("p", { class: "empty" }, "Drop a PNG or GIF anywhere on this page to play it.")),
  );
  takeDrops("image", (file) => attempt(element, () => upload(file)));
  return element;
}

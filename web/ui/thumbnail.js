// Small moving pictures that the daemon's own effects render. Only those in sight are fetched or drawn.
import { fromBase64 } from "../core/pixels.js";
import { call } from "../core/rpc.js";
import { online } from "../core/store.js";
import { contextOf, h } from "./dom.js";
import { calm } from "./motion.js";

const [WIDTH, HEIGHT, FRAMES, FPS] = [18, 11, 60, 15];
/** Canvas pixels for each LED. */
const CELL = 12;
/** The last frames dissolve into the first, so that the loop has no jump. */
const SEAM = 6;
/** A layer that a program changes all the time must not keep the daemon rendering. */
const REST_MS = 500;
const UNLIT = 26;
const FRAME_BYTES = 3 * WIDTH * HEIGHT;

/** @typedef {{effect: string, params?: object, seed?: number} | null} Subject */
/** @typedef {{canvas: HTMLCanvasElement, subject(): Subject | Promise<Subject>, stale: boolean, key?: string, film: Uint8Array}} Thumbnail */

/** @type {WeakMap<Element, Thumbnail>} */
const thumbnails = new WeakMap();
/** @type {Set<Thumbnail>} */
const inSight = new Set();
const picture = new ImageData(WIDTH, HEIGHT);
const small = h("canvas", { width: WIDTH, height: HEIGHT });
const grille = drawGrille();
let isLoading = false;

/** A dark sheet with a hole for each LED. A little light comes through it, as a glow. */
function drawGrille() {
  const canvas = h("canvas", { width: WIDTH * CELL, height: HEIGHT * CELL });
  const context = contextOf(canvas);
  context.fillStyle = "rgb(4 5 6 / 72%)";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.globalCompositeOperation = "destination-out";
  context.fillStyle = "#000";
  for (let i = 0; i < WIDTH * HEIGHT; i++) {
    context.beginPath();
    context.arc(((i % WIDTH) + 0.5) * CELL, (Math.floor(i / WIDTH) + 0.5) * CELL, 0.39 * CELL, 0, 2 * Math.PI);
    context.fill();
  }
  return canvas;
}

/**
 * @param {Thumbnail} thumbnail
 * @param {number} frame
 */
function draw({ canvas, film }, frame) {
  const start = (frame * FRAME_BYTES) % film.length;
  for (let i = 0; i < WIDTH * HEIGHT; i++) {
    for (let c = 0; c < 3; c++) picture.data[4 * i + c] = UNLIT + film[start + 3 * i + c] * (1 - UNLIT / 255);
    picture.data[4 * i + 3] = 255;
  }
  contextOf(small).putImageData(picture, 0, 0);
  const context = contextOf(canvas);
  context.imageSmoothingEnabled = false;
  context.drawImage(small, 0, 0, canvas.width, canvas.height);
  context.drawImage(grille, 0, 0);
}

/** @param {Subject} subject */
async function render(subject) {
  if (!subject) return new Uint8Array(FRAME_BYTES);
  const { data, still } = await call("effect.render", {
    ...subject,
    width: WIDTH,
    height: HEIGHT,
    frames: FRAMES + SEAM,
    fps: FPS,
  });
  const film = fromBase64(data);
  const length = (still ? 1 : FRAMES) * FRAME_BYTES;
  for (let i = 0; !still && i < SEAM * FRAME_BYTES; i++) {
    const share = (Math.floor(i / FRAME_BYTES) + 1) / (SEAM + 1);
    film[i] = film[i] * share + film[length + i] * (1 - share);
  }
  return film.subarray(0, length);
}

/**
 * A still should not catch a blink in the dark.
 * @param {Uint8Array} film
 */
function brightestFrame(film) {
  const sums = new Array(film.length / FRAME_BYTES).fill(0);
  for (let i = SEAM * FRAME_BYTES; i < film.length; i++) sums[Math.floor(i / FRAME_BYTES)] += film[i];
  return sums.indexOf(Math.max(...sums));
}

/** One at a time, so that the user's own calls never wait behind them. */
async function loadStale() {
  if (isLoading) return;
  isLoading = true;
  for (let next; online.value && (next = [...inSight].find(({ stale }) => stale));) {
    next.stale = false;
    // To the back of the queue.
    inSight.delete(next);
    inSight.add(next);
    try {
      const subject = await next.subject();
      if (JSON.stringify(subject) === next.key) continue;
      const isUpdate = next.key !== undefined;
      next.film = await render(subject);
      next.key = JSON.stringify(subject);
      draw(next, brightestFrame(next.film));
      if (isUpdate) await new Promise((resolve) => setTimeout(resolve, REST_MS));
    } catch {
      // What the daemon cannot render stays dark. After a lost connection every owner refreshes its own.
    }
  }
  isLoading = false;
}

const observer = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    const seen = /** @type {Thumbnail} */ (thumbnails.get(target));
    if (isIntersecting) inSight.add(seen);
    else inSight.delete(seen);
  }
  loadStale();
});

online.watch(loadStale);
setInterval(() => {
  if (calm.value || document.hidden) return;
  const frame = Math.round((performance.now() * FPS) / 1000);
  for (const seen of inSight) if (seen.film.length > FRAME_BYTES) draw(seen, frame);
}, 1000 / FPS);

/**
 * @param {Thumbnail["subject"]} subject Asked when the thumbnail is in sight, and again after refresh().
 */
export function thumbnail(subject) {
  const canvas = h("canvas", { class: "thumbnail", width: WIDTH * CELL, height: HEIGHT * CELL, "aria-hidden": "true" });
  const state = { canvas, subject, stale: true, film: new Uint8Array(FRAME_BYTES) };
  thumbnails.set(canvas, state);
  observer.observe(canvas);
  draw(state, 0);
  return {
    element: canvas,
    refresh() {
      state.stale = true;
      loadStale();
    },
  };
}

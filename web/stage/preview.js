// Follows what the LEDs show, while the page can be seen.
import { openSocket } from "../core/access.js";
import { Signal, watchAll } from "../core/signal.js";
import { info, online } from "../core/store.js";
import { calm } from "../ui/motion.js";

const RETRY_MS = 1000;

/** @type {Signal<Uint8Array>} The canvas as `rgb8`. */
export const shown = new Signal();

/** @type {Signal<number>} */
const screenFps = new Signal(60);
/** @type {WebSocket | undefined} */
let socket;
let retry = 0;

function reopen() {
  clearTimeout(retry);
  if (socket) {
    const old = Object.assign(socket, { onclose: null, onmessage: null, onopen: () => old.close() });
    if (old.readyState === WebSocket.OPEN) old.close();
  }
  socket = online.value && !document.hidden ? openSocket(`preview?fps=${calm.value ? 1 : screenFps.value}`) : undefined;
  if (!socket) return;
  socket.onmessage = ({ data }) =>
    data.byteLength === 3 * info.value.width * info.value.height && shown.set(new Uint8Array(data));
  socket.onclose = () => (retry = setTimeout(reopen, RETRY_MS));
}

/** A screen that is faster than 60 Hz gets more frames. */
async function measureScreen() {
  /** @type {number[]} */
  const times = [];
  while (times.length < 21) times.push(await new Promise(requestAnimationFrame));
  const periods = times
    .slice(1)
    .map((time, i) => time - times[i])
    .sort((a, b) => a - b);
  if (periods[10] < 14) screenFps.set(Math.min(240, Math.round(1000 / periods[10])));
}

watchAll([online, info, calm, screenFps], reopen);
document.addEventListener("visibilitychange", reopen);
measureScreen();

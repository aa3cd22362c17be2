// A stream of frames to the daemon, which comes back after a lost connection.
import { openSocket } from "../core/access.js";
import { freeLayerName, layers, online } from "../core/store.js";

const PERIOD_MS = 1000 / 30;
const RETRY_MS = 1000;

/**
 * @param {string} stem For the layer's name.
 * @param {() => Uint8Array | null} nextFrame As `rgba8`.
 * @param {(reason: string) => void} onEnd A frame was refused. With no reason, somebody removed the layer.
 * @returns {() => void} Ends it.
 */
export function feed(stem, nextFrame, onEnd) {
  let name = stem;
  /** @type {WebSocket | null} */
  let socket = null;
  let wasListed = false;
  let openedAt = -Infinity;
  const open = () => {
    // The daemon may still hold the layer of a connection that died.
    name = freeLayerName(stem);
    wasListed = false;
    openedAt = performance.now();
    socket = openSocket(`frames?format=rgba8&timeout_ms=0&name=${name}`);
    socket.onmessage = ({ data }) => onEnd(JSON.parse(data).error.message);
    socket.onclose = drop;
  };
  const drop = () => {
    if (socket) Object.assign(socket, { onmessage: null, onclose: null }).close();
    socket = null;
  };
  // A timer, since a video that is out of sight gets no frame callbacks.
  const timer = setInterval(() => {
    if (!online.value) return drop();
    if (!socket && performance.now() > openedAt + RETRY_MS) open();
    if (socket?.readyState !== WebSocket.OPEN) return;
    const isListed = layers.value.some((layer) => layer.name === name);
    if (wasListed && !isListed) return onEnd("");
    wasListed = isListed;
    const frame = socket.bufferedAmount === 0 && nextFrame();
    if (frame) socket.send(frame);
  }, PERIOD_MS);
  return () => {
    clearInterval(timer);
    drop();
  };
}

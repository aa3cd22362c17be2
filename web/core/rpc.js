// JSON-RPC on one WebSocket at a time.
import { openSocket } from "./access.js";

/** The daemon refuses a longer message unread, and so without its id. */
const MAX_MESSAGE_BYTES = 128 * 1024;

/** @type {WebSocket | null} */
let socket = null;
let lastId = 0;
/** @type {Map<number, {resolve(result: any): void, reject(error: Error): void}>} */
const waiting = new Map();
let onClosed = () => {};

/** Where the daemon's events arrive, as CustomEvents of the same names. */
const events = new EventTarget();

/**
 * @param {string} name
 * @param {(params: any) => void} listener
 */
export function onEvent(name, listener) {
  events.addEventListener(name, (event) => listener(/** @type {CustomEvent} */ (event).detail));
}

export const isConnected = () => socket?.readyState === WebSocket.OPEN;

/**
 * @param {string} method
 * @param {object} [params]
 * @returns {Promise<any>} Rejects with the daemon's message.
 */
export function call(method, params = {}) {
  return new Promise((resolve, reject) => {
    if (!isConnected()) throw new Error("there is no connection to the daemon");
    const message = JSON.stringify({ jsonrpc: "2.0", id: ++lastId, method, params });
    if (new Blob([message]).size > MAX_MESSAGE_BYTES)
      throw new Error("that is more than the 128 KiB that a call may hold");
    socket?.send(message);
    waiting.set(lastId, { resolve, reject });
  });
}

/** @param {MessageEvent<string>} event */
function receive({ data }) {
  const { id, method, params, result, error } = JSON.parse(data);
  if (method) return void events.dispatchEvent(new CustomEvent(method, { detail: params }));
  if (error) waiting.get(id)?.reject(new Error(error.message));
  else waiting.get(id)?.resolve(result);
  waiting.delete(id);
}

/** Gives the connection up at once: closing a dead one can take the browser a minute. */
export function hangUp() {
  if (!socket) return;
  socket.onopen = socket.onmessage = socket.onclose = null;
  socket.close();
  socket = null;
  for (const { reject } of waiting.values()) reject(new Error("the connection to the daemon was lost"));
  waiting.clear();
  onClosed();
}

/**
 * @param {() => void} onOpen
 * @returns {Promise<void>} Settles when the connection has ended.
 */
export function connect(onOpen) {
  socket = openSocket("rpc");
  socket.onopen = onOpen;
  socket.onmessage = receive;
  socket.onclose = hangUp;
  return new Promise((resolve) => (onClosed = resolve));
}

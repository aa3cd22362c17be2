// JSON-RPC on one WebSocket at a time.
import { openSocket } from "./access.js";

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

/**
 * @param {string} method
 * @param {object} [params]
 * @returns {Promise<any>} Rejects with the daemon's message.
 */
export function call(method, params = {}) {
  return new Promise((resolve, reject) => {
    if (socket?.readyState !== WebSocket.OPEN) throw new Error("there is no connection to the daemon");
    socket.send(JSON.stringify({ jsonrpc: "2.0", id: ++lastId, method, params }));
    waiting.set(lastId, { resolve, reject });
  });
}

/** @param {MessageEvent<string>} event */
function receive({ data }) {
  const { id, method, params, result, error } = JSON.parse(data);
  if (method) return void events.dispatchEvent(new CustomEvent(method, { detail: params }));
  // A message that was too long to read is refused without its id, and most likely was the last one sent.
  const key = id ?? lastId;
  if (error) waiting.get(key)?.reject(new Error(error.message));
  else waiting.get(key)?.resolve(result);
  waiting.delete(key);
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

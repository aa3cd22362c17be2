// What the tests of scenes and of the saved state share.
import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import { repeat, start, until } from "./daemon.js";

export const BLACK = [0, 0, 0];
export const RED = [65535, 0, 0];
export const GREEN = [0, 65535, 0];
export const BLUE = [0, 0, 65535];

/** The default board's six pixels, all of one colour. */
export const all = (pixel) => repeat(pixel, 6);
export const solid = (color, more = {}) => ({ effect: "solid", params: { color }, ...more });
export const names = (list) => list.map((item) => item.name);
export const layerNames = async (daemon) => names((await daemon.call("layers.list")).layers);

/** Stops a daemon, and starts another on the same state folder. */
export async function restart(t, daemon, config) {
  assert.equal(await daemon.stop(), 0, daemon.log);
  return start(t, config, { folder: daemon.folder });
}

/** A WebSocket on /rpc, with call() for a result, and event() for the first such event that passes `test`. */
export async function openRpc(daemon) {
  const socket = await daemon.connect("/rpc");
  const take = (test, what) =>
    until(() => {
      const index = socket.inbox.findIndex(test);
      return index >= 0 && socket.inbox.splice(index, 1)[0];
    }, what);
  let lastId = 0;
  socket.call = async (method, params) => {
    const id = ++lastId;
    socket.send(JSON.stringify({ jsonrpc: "2.0", id, method, params }));
    const answer = await take((message) => message.id === id, `the answer to ${method}`);
    assert.ok("result" in answer, JSON.stringify(answer));
    return answer.result;
  };
  socket.event = async (name, test = () => true) =>
    (await take((message) => message.method === name && test(message.params), `${name}: ${test}`)).params;
  return socket;
}

/** Sends [method, params] pairs as one batch, and gives the answers. */
export async function batch(daemon, calls) {
  const body = JSON.stringify(calls.map(([method, params], id) => ({ jsonrpc: "2.0", id, method, params })));
  return (await daemon.fetch("/rpc", { method: "POST", headers: { "Content-Type": "application/json" }, body })).json();
}

export const upload = (daemon, name, body) =>
  daemon.fetch(`/images/${encodeURIComponent(name)}`, { method: "PUT", body });

function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), data]);
  let crc = ~0;
  for (const byte of body) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  const framed = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
  framed.writeUInt32BE(data.length);
  framed.writeInt32BE(~crc, framed.length - 4);
  return framed;
}

/** A PNG of one row, from its 8-bit r, g and b samples. The size that it claims may be a lie. */
export function png(samples, { width = samples.length / 3, height = 1 } = {}) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 2, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", header),
    chunk("IDAT", deflateSync(Buffer.from([0, ...samples]))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

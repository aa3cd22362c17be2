// Sends a wave of 16-bit colour for a while, in step with the LEDs. Usage: node push.js [URL [SECONDS]]
import { once } from "node:events";
import WebSocket from "ws";

const [url = "ws://127.0.0.1:5860", seconds = "10"] = process.argv.slice(2);
const token = process.env.LP586XD_TOKEN;
/** @type {Record<string, string>} */
const headers = token ? { Authorization: `Bearer ${token}` } : {};

const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "info.get" });
const reply = await fetch(`${url.replace("ws", "http")}/rpc`, { method: "POST", headers, body });
const { result: info, error } = await reply.json();
if (error) throw new Error(error.message);

const socket = new WebSocket(`${url}/frames?format=rgb16&name=node&ack=1`, { headers });
await once(socket, "open");
const frame = new Uint16Array(3 * info.width * info.height);
for (const end = Date.now() + 1000 * Number(seconds); Date.now() < end; ) {
  for (let pixel = 0; pixel < frame.length / 3; pixel++) {
    const level = Math.round(32767.5 * (1 + Math.sin((pixel % info.width) / 2 - Date.now() / 160)));
    frame.set([level, 65535 - level, 0], 3 * pixel);
  }
  socket.send(frame);
  await once(socket, "message"); // the frame is on the LEDs
}
socket.close();

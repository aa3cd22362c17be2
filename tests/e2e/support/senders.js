// What the tests of the lighting protocols share.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { freePort } from "./daemon.js";

/** 8-bit levels as a linear input shows them. */
export const widen = (levels) => Array.from(levels, (level) => level * 257);

/** Levels in which neighbours differ, and so do runs with different seeds. */
export const levels = (count, seed = 0) => Array.from({ length: count }, (_, i) => 1 + ((i * 7 + seed * 31) % 251));

/** A UDP socket on loopback whose `inbox` gathers datagrams. */
export async function udp(t, address = "127.0.0.1") {
  const socket = createSocket("udp4").bind(0, address);
  t.after(() => socket.close());
  await once(socket, "listening");
  socket.inbox = [];
  socket.on("message", (bytes) => socket.inbox.push(bytes));
  socket.to = (port, bytes) => new Promise((done) => socket.send(Buffer.from(bytes), port, "127.0.0.1", done));
  return socket;
}

/** A port that is free for both TCP and UDP. */
export async function freeInputPort() {
  for (;;) {
    const port = await freePort();
    const socket = createSocket("udp4").bind(port, "127.0.0.1");
    const [isFree] = await Promise.allSettled([once(socket, "listening")]);
    await new Promise((done) => socket.close(done));
    if (isFree.status === "fulfilled") return port;
  }
}

export const inputStatus = async (daemon) => (await daemon.call("status.get")).inputs[0];

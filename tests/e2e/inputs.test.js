// The lighting protocols over real sockets on loopback. Their rules are in the unit tests.
import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { Sender } from "sacn";
import WebSocket from "ws";
import { chip, noise, repeat, run, scratch, start, until, untilEqual } from "./support/daemon.js";
import { freeInputPort, inputStatus, levels, udp, widen } from "./support/senders.js";

const BLUE = repeat([0, 0, 65535], 6);
const word = (value) => [value >> 8, value & 255];
const ddp = (type, data) => [0x41, 1, type, 1, 0, 0, 0, 0, ...word(data.length), ...data];
const opc = (data, command = 0) => Buffer.from([0, command, ...word(data.length), ...data]);

/** A daemon that shows blue below one linear input, which holds its picture unless told otherwise. */
async function startInput(t, protocol, settings = {}, config = {}) {
  const port = await freeInputPort();
  const inputs = { [protocol]: { listen: `127.0.0.1:${port}`, transfer: "linear", timeout_ms: 0, ...settings } };
  const startup = [{ effect: "solid", params: { color: "blue" } }];
  return { port, daemon: await start(t, { inputs, startup, ...config }) };
}

async function tcp(t, port, localAddress = "127.0.0.1") {
  const socket = connect({ port, host: "127.0.0.1", localAddress, noDelay: true });
  t.after(() => socket.destroy());
  socket.on("error", () => {}).resume();
  await once(socket, "connect");
  return socket;
}

async function webSocket(t, port, options) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}`, options);
  t.after(() => socket.terminate());
  await once(socket, "open");
  return socket;
}

test("no input is on unless it is configured", async (t) => {
  const daemon = await start(t);
  assert.deepEqual((await daemon.call("status.get")).inputs, []);
});

test("16-bit DDP reaches the registers bit for bit, and the daemon answers a status query", async (t) => {
  const { daemon, port } = await startInput(t, "ddp");
  const sender = await udp(t);
  const values = noise(18);
  await sender.to(port, ddp(0x0c, values.flatMap(word)));
  await daemon.untilShown(values);
  const { layers } = await daemon.call("layers.list");
  assert.deepEqual([layers[1].name, layers[1].source, layers[1].priority], ["ddp", "ddp 127.0.0.1", 100]);

  await sender.to(port, [0x42, 0, 0, 251, 0, 0, 0, 0, 0, 0]);
  const answer = await until(() => sender.inbox.shift());
  assert.equal(JSON.parse(answer.subarray(10)).status.man, "lp586xd");
});

test("colours are sRGB by default, and a silent sender hands the display back", async (t) => {
  const { daemon, port } = await startInput(t, "ddp", { transfer: null, timeout_ms: 200 });
  const sender = await udp(t);
  // IEC 61966-2-1: ((128 / 255 + 0.055) / 1.055) ^ 2.4 x 65535 = 14146.
  await untilEqual(async () => {
    await sender.to(port, ddp(0x0b, repeat([128, 0, 0], 6)));
    return daemon.shown();
  }, repeat([14146, 0, 0], 6));
  await daemon.untilShown(BLUE);
});

test("drops are counted by reason in the status and the metrics", async (t) => {
  const { daemon, port } = await startInput(t, "ddp", { allow: ["127.0.0.2"] });
  const [stranger, friend] = [await udp(t), await udp(t, "127.0.0.2")];
  await stranger.to(port, ddp(0x0b, levels(18)));
  await friend.to(port, []);
  await friend.to(port, [0x41, 1, 2]);
  await untilEqual(async () => (await inputStatus(daemon)).dropped, { not_allowed: 1, malformed: 2 });
  assert.deepEqual(await daemon.shown(), BLUE);
  await friend.to(port, ddp(0x0b, levels(18)));
  await daemon.untilShown(widen(levels(18)));
  const status = await inputStatus(daemon);
  assert.deepEqual(status.sources.map(({ address, frames }) => [address, frames]), [["127.0.0.2", 1]]);
  assert.equal(status.last_drop.message, "3 bytes are too few for a DDP header");
  const metrics = await (await daemon.fetch("/metrics")).text();
  assert.match(metrics, /^lp586xd_input_dropped_total{protocol="ddp",reason="malformed"} 2$/m);
  assert.match(metrics, /^lp586xd_input_packets_total{protocol="ddp"} 4$/m);
});

test("npm's sacn drives two universes, and a higher priority takes one over", async (t) => {
  const chips = [chip("LP5860"), chip("LP5860", { name: "b", spi: "/dev/spidev0.1" })];
  const { daemon, port } = await startInput(t, "sacn", { format: "rgb16", timeout_ms: 60000 }, { chips });
  const send = async (universe, bytes, more = {}) => {
    const sender = new Sender({ universe, port, useUnicastDestination: "127.0.0.1" });
    const payload = Object.fromEntries(bytes.map((level, i) => [i + 1, level]));
    await sender.send({ payload, useRawDmxValues: true, sourceName: "Desk", ...more });
    sender.close();
  };
  const values = noise(132 * 3);
  await send(1, values.flatMap(word).slice(0, 510));
  await send(2, values.flatMap(word).slice(510));
  await daemon.untilShown(values);
  await send(2, Array(512).fill(1), { priority: 150, cid: Buffer.alloc(16, 0xff), sourceName: "Backup" });
  await daemon.untilShown(values.fill(257, 255));
  await send(3, [1]);
  await untilEqual(async () => (await inputStatus(daemon)).dropped, { wrong_universe: 1 });
  const { sources } = await inputStatus(daemon);
  assert.deepEqual(sources.map(({ name, priority }) => [name, priority]), [["Desk", 100], ["Backup", 150]]);
});

test("OPC over TCP is read however it is cut, and its layer goes with the connection", async (t) => {
  const { daemon, port } = await startInput(t, "opc", { linger_ms: 0 });
  const socket = await tcp(t, port);
  const bytes = Buffer.concat([opc(Array(65535).fill(0x47), 77), opc(levels(18, 1)), opc(levels(18, 2))]);
  for (const [from, to] of [[0, 1], [1, 3], [3, -30], [-30, -20], [-20, -1]]) {
    socket.write(bytes.subarray(from, to));
    await daemon.call("clock.get");
  }
  await daemon.untilShown(widen(levels(18, 1)));
  socket.write(bytes.subarray(-1));
  await daemon.untilShown(widen(levels(18, 2)));
  socket.end(Buffer.from([0, 0, 9]));
  await daemon.untilShown(BLUE);
  assert.deepEqual((await inputStatus(daemon)).dropped, { malformed: 1, unsupported: 1 });
});

test("OPC comes by UDP too, and from a client that connects for each frame", async (t) => {
  const { daemon, port } = await startInput(t, "opc", { linger_ms: 60000 });
  await (await udp(t)).to(port, opc(noise(18).flatMap(word), 2));
  await daemon.untilShown(noise(18));
  for (let frame = 0; frame < 20; frame++) await once((await tcp(t, port)).end(opc(levels(18, frame))), "close");
  await daemon.untilShown(widen(levels(18, 19)));
  assert.equal((await inputStatus(daemon)).frames, 21);
});

test("OPC's WebSocket form takes pixels with no length, and answers Fadecandy's questions", async (t) => {
  const { daemon, port } = await startInput(t, "opc");
  const socket = await webSocket(t, port, { origin: "http://localhost:8000" });
  const answers = [];
  socket.on("message", (text) => answers.push(JSON.parse(text)));
  socket.send(Buffer.from([0, 0, 0]), { fin: false });
  socket.send(Buffer.from([0, ...levels(30000)]));
  await daemon.untilShown(widen(levels(18)));
  for (const text of ['{"type":"list_connected_devices","sequence":4}', "{", '{"type":"device_options"}']) socket.send(text);
  await until(() => answers.length === 2);
  assert.deepEqual([answers[0].sequence, answers[0].devices.length], [4, 1]);
  assert.match(answers[1].error, /only/);
  socket.send(Buffer.alloc(70000));
  await once(socket, "close");
  await daemon.untilShown(BLUE);
  assert.deepEqual((await inputStatus(daemon)).dropped, { malformed: 2 });

  // The daemon must stop cleanly with connections of each kind open.
  (await webSocket(t, port)).send(opc(levels(18, 3)));
  await tcp(t, port);
  (await tcp(t, port)).write("GET / HTTP/1.1\r\n");
  await daemon.untilShown(widen(levels(18, 3)));
  assert.equal(await daemon.stop(), 0, daemon.log);
});

test("OPC keeps out other addresses and pages, and silent connections keep out nobody", async (t) => {
  const { daemon, port } = await startInput(t, "opc", { allow: "127.0.0.1", origins: ["null"] });
  await once(await tcp(t, port, "127.0.0.2"), "close");
  await assert.rejects(webSocket(t, port, { origin: "http://localhost.example" }));
  assert.deepEqual((await inputStatus(daemon)).dropped, { not_allowed: 2 });
  assert.equal((await fetch(`http://127.0.0.1:${port}/`)).status, 400);
  const posted = await fetch(`http://127.0.0.1:${port}/`, { method: "POST", body: "pixels" });
  assert.equal(posted.status, 400);
  const hiding = { headers: { Origin: "http://elsewhere.example" } };
  await assert.rejects(once(new WebSocket(`ws://127.0.0.1:${port}/%0A`, hiding), "open"));
  for (let i = 0; i < 20; i++) await tcp(t, port);
  (await webSocket(t, port, { origin: "null" })).send(opc(levels(18)));
  await daemon.untilShown(widen(levels(18)));

  for (let count = 2; count <= 16; count++) {
    (await tcp(t, port)).write(opc(levels(18)));
    await until(async () => (await inputStatus(daemon)).frames === count);
  }
  await once(await tcp(t, port), "close");
  assert.equal((await inputStatus(daemon)).dropped.overload, 1);
});

test("a wrong setting and a busy port are refused with their cause", async (t) => {
  const path = join(scratch(), "config.json");
  const attempt = async (inputs, ...args) => {
    const listen = `127.0.0.1:${await freeInputPort()}`;
    writeFileSync(path, JSON.stringify({ listen, chips: [chip("LP5861")], inputs }, null, 1));
    return run(["--config", path, "--simulate", "--state-dir", scratch(), ...args]);
  };
  const wrong = await attempt({ sacn: { listen: "127.0.0.1", universe: 0 } }, "--check");
  assert.equal(wrong.status, 2);
  assert.match(wrong.stderr, /line \d+.*inputs\.sacn\.universe: 0 is not allowed/);
  const listen = `127.0.0.1:${(await udp(t)).address().port}`;
  assert.match((await attempt({ artnet: { listen } }, "--check")).stdout, /artnet input: .* 6 pixels in universe 0/);
  const busy = await attempt({ opc: { listen } });
  assert.equal(busy.status, 1, busy.stderr);
  assert.match(busy.stderr, /inputs\.opc: cannot listen on .*stop the program that has the port/);
});

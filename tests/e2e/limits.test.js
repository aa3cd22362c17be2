// The limits, at them and past them, with the daemon's memory capped. A limit on its own is also tested with its
// subject; here they come together, and from many clients at once.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { chip, run, scratch, start, timed, until, untilEqual } from "./support/daemon.js";
import { assertRefused, ask, bare, head, metric, rpc, upgrade } from "./support/http.js";
import { RED, all, batch, layerNames, png, restart, solid, upload } from "./support/scenes.js";
import { freeInputPort } from "./support/senders.js";

const KIB = 1024;
const MIB = 1024 * KIB;
const CAP_MIB = 256;

const list = (length, make) => Array.from({ length }, (_, i) => make(i));
const procFile = (daemon, name) => readFileSync(`/proc/${daemon.process.pid}/${name}`, "utf8");
const limit = (daemon, option) => execFileSync("prlimit", ["--pid", String(daemon.process.pid), option]);
const notification = (method, params) => ({ jsonrpc: "2.0", method, params });
const layers = (count) => list(count, (i) => ["layer.set", solid("red", { name: `${i}` })]);

/** AddressSanitizer maps terabytes, so it keeps the cap itself, and ends the daemon past it. */
async function startCapped(t, config) {
  const options = [process.env.ASAN_OPTIONS ?? "", `hard_rss_limit_mb=${CAP_MIB}`, "quarantine_size_mb=8"];
  const daemon = await start(t, config, { env: { ASAN_OPTIONS: options.join(":") } });
  if (!/lib[at]san/.test(procFile(daemon, "maps"))) limit(daemon, `--data=${CAP_MIB * MIB}`);
  return daemon;
}

function check(text) {
  const path = join(scratch(), "config.json");
  writeFileSync(path, text);
  return run(["--check", "--config", path]);
}

function assertBadConfig(config, pattern) {
  const { status, stderr } = check(typeof config === "string" ? config : JSON.stringify(config));
  assert.equal(status, 2, stderr);
  assert.match(stderr, pattern);
}

test("64 of the largest chip run, and 65 are refused", async (t) => {
  const chips = list(65, (i) => chip("LP5860", { name: `${i}`, spi: `/dev/spidev0.${i}` }));
  assertBadConfig({ chips }, /65 are too many; the limit is 64/);
  const daemon = await startCapped(t, { chips: chips.slice(1), fps: 10, startup: [solid("red")] });
  assert.equal((await daemon.call("info.get")).pixels.length, 64 * 66);
  await until(async () => (await daemon.shown()).at(-3) === 65535);
});

test("a canvas of 65536 pixels runs, and one more row is refused", async (t) => {
  assertBadConfig({ chips: [chip("LP5861", { x: 250, y: 256 })] }, /65536/);
  const daemon = await startCapped(t, { chips: [chip("LP5861", { x: 250, y: 255 })], fps: 10 });
  await daemon.call("layer.set", solid("red"));
  await untilEqual(async () => (await daemon.shown()).slice(-18), all(RED));
});

test("a configuration of 1 MiB loads, and one byte more leaves the old one running", async (t) => {
  const daemon = await startCapped(t);
  const reload = (fps, size) => {
    daemon.configure({ fps });
    writeFileSync(daemon.configPath, readFileSync(daemon.configPath, "utf8").padEnd(size));
    daemon.process.kill("SIGHUP");
  };
  assert.equal((await daemon.call("info.get")).fps, 120);
  reload(50, MIB);
  await untilEqual(async () => (await daemon.call("info.get")).fps, 50);
  reload(60, MIB + 1);
  await until(() => daemon.log.includes("larger than the limit of 1048576 bytes"));
  assert.equal((await daemon.call("info.get")).fps, 50);
  assertBadConfig("[".repeat(MIB), /32 levels/);
});

test("128 connections, 192 layers and 250 presets fit together, and one more of each is refused", async (t) => {
  const daemon = await startCapped(t, { chips: [chip("LP5860")], fps: 30 });
  await batch(daemon, layers(64));
  const saved = await batch(daemon, list(251, (i) => ["preset.save", { name: `${i}` }]));
  assert.equal(saved.filter((answer) => answer.result).length, 250);
  const streams = await Promise.all(list(128, () => daemon.connect("/frames?timed=1&ack=1&interpolate=1&timeout_ms=0")));
  await assertRefused(upgrade(daemon, "/rpc"), 503, /128 connections/);
  assert.match((await daemon.refusal("layer.set", solid("red"))).message, /192 layers/);

  await daemon.call("preset.load", { name: "249", fade_ms: 100 });
  for (const stream of streams) stream.send(Buffer.alloc(8 + 66 * 3));
  for (const stream of streams) assert.ok((await stream.next()).shown_us);
  assert.equal((await layerNames(daemon)).length, 192);
});

test("JSON may be 32 levels deep, and no more", async (t) => {
  const daemon = await startCapped(t);
  const nest = (depth) => (depth ? [nest(depth - 1)] : 0);
  // The request and its params are two levels.
  assert.match((await daemon.refusal("events.subscribe", { other: nest(30) })).message, /"other"/);
  assert.match((await daemon.refusal("events.subscribe", { other: nest(31) })).message, /32 levels/);
  assert.match((await ask(daemon, "/rpc", { body: "[".repeat(128 * KIB) })).text, /32 levels/);
});

test("the densest message from many clients at once is answered, before the call that follows it", async (t) => {
  const daemon = await startCapped(t);
  // It takes over 4 MiB when it is parsed, so all of them together would pass the cap.
  const dense = rpc("frame.set", { pixels: Array(65_000).fill(0) }).padEnd(128 * KIB);
  const sockets = await Promise.all(list(64, () => daemon.connect("/rpc")));
  for (const socket of sockets) [dense, rpc("session.get", {}, 2)].forEach((text) => socket.send(text));
  for (const socket of sockets) {
    assert.match((await socket.next()).error.message, /65000/);
    assert.equal((await socket.next()).id, 2);
  }
});

test("a batch has up to 256 calls, and 1 MiB of answers", async (t) => {
  const daemon = await startCapped(t);
  assert.equal((await batch(daemon, list(256, () => ["output.get"]))).filter((answer) => answer.result).length, 256);
  assert.match((await batch(daemon, list(257, () => ["output.get"]))).error.message, /257 calls .* 256/);

  const socket = await daemon.connect("/rpc");
  socket.send(`[${list(256, (id) => rpc("effects.list", {}, id))}]`);
  const answers = await socket.next();
  assert.deepEqual(answers.map((answer) => answer.id), list(256, Number));
  const sizes = answers.filter((answer) => answer.result).map((answer) => JSON.stringify(answer).length);
  const total = sizes.reduce((sum, size) => sum + size);
  assert.ok(total > MIB && total - sizes.at(-1) <= MIB, `${total} bytes`);
  assert.match(answers[255].error.message, /not run: .* 1048576 bytes/);
});

test("frames go on in the middle of a long batch", async (t) => {
  const daemon = await startCapped(t);
  await batch(daemon, layers(100));
  const status = JSON.parse(rpc("status.get"));
  const body = JSON.stringify([status, ...list(100, () => notification("layers.list")), status]);
  await until(async () => {
    const [first, last] = JSON.parse((await ask(daemon, "/rpc", { body })).text);
    return last.result.frames.shown > first.result.frames.shown;
  });
});

test("a long batch is finished when its sender has gone, and given up when the daemon stops", async (t) => {
  const daemon = await startCapped(t);
  await batch(daemon, layers(100));
  const slow = (first, ...last) =>
    JSON.stringify([first, ...list(100, () => ["layers.list"]), ...last].map((call) => notification(...call)));
  const hasLayer = async (name) => (await layerNames(daemon)).includes(name);
  const set = (name, more) => ["layer.set", solid("red", { name, ...more })];

  const socket = await daemon.connect("/rpc");
  socket.send(slow(set("first"), set("owned", { owned: true }), set("last")));
  await until(() => hasLayer("first"));
  socket._socket.resetAndDestroy();
  await until(async () => (await hasLayer("last")) && !(await hasLayer("owned")));

  const body = slow(set("again"));
  for (let n = 0; n < 8; n++) await bare(t, daemon, head("POST /rpc", { "Content-Length": body.length }) + body);
  await until(() => hasLayer("again"));
  assert.equal(await daemon.stop(), 0, daemon.log);
});

test("clients that leave long answers unread are cut off before they fill the memory", async (t) => {
  // On TCP the kernel would hold the first megabytes of each.
  const path = join(scratch(), "socket");
  const daemon = await startCapped(t, { unix_socket: path });
  const long = `[${list(100, () => rpc("effects.list"))}]`;
  for (let n = 0; n < 64; n++) {
    const socket = await daemon.connect("/rpc", { createConnection: () => connect(path) });
    socket.pause();
    socket.send(long);
  }
  await until(async () => (await metric(daemon, 'clients_refused_total{reason="limit"}')) > 0);
  await daemon.call("layer.set", solid("red"));
  await daemon.untilShown(all(RED));
});

test("an image of 4 MiB is kept whole, and one that claims a billion pixels is refused", async (t) => {
  const daemon = await startCapped(t);
  const file = Buffer.concat([png([255, 0, 0])], 4 * MIB);
  assert.equal((await upload(daemon, "a", file)).status, 200);
  assert.equal((await upload(daemon, "a", Buffer.concat([file], 4 * MIB + 1))).status, 413);
  assert.equal((await upload(daemon, "a", png([0, 0, 0], { width: 32768, height: 32768 }))).status, 413);
  const again = await restart(t, daemon);
  assert.ok((await ask(again, "/images/a")).body.equals(file));
});

test("a stream holds 2 s of timed frames, and no more", async (t) => {
  const daemon = await startCapped(t);
  const socket = await daemon.connect("/frames?timed=1&ack=1");
  const nowUs = async () => (await daemon.call("clock.get")).now_us;
  const send = (us) => socket.send(timed(us, Buffer.alloc(18)));

  const firstUs = await nowUs();
  for (let n = 1; n <= 480; n++) send(firstUs + Math.floor((n * 2e6) / 480));
  await until(() => socket.inbox.length === 480);
  assert.deepEqual(socket.inbox.splice(0).filter((answer) => answer.error), []);

  const refusal = (burst) =>
    until(async () => {
      burst(await nowUs());
      return socket.inbox.splice(0).find((answer) => answer.error)?.error.message;
    });
  assert.match(await refusal((us) => send(us + 2_100_000)), /2000 ms/);
  await until(async () => /frames are waiting/.test(await refusal((us) => list(100, () => send(us + 2e6)))));
});

test("timed streams share 64 MiB, and one that closes gives its part back", async (t) => {
  // At 8 bytes a pixel a frame takes 512 KiB: 32 fit in a stream, and 128 in all, besides each stream's first.
  const daemon = await startCapped(t, { chips: [chip("LP5861", { x: 250, y: 255 })], fps: 10 });
  const open = () => daemon.connect("/frames?timed=1&format=gray8");
  const fill = async (socket) => {
    const { now_us } = await daemon.call("clock.get");
    const frame = timed(now_us + 2e6, Buffer.alloc(256 * 256));
    for (let n = 0; n < 33; n++) socket.send(frame);
  };
  const meets = (socket, pattern) =>
    until(async () => {
      await fill(socket);
      return socket.inbox.splice(0).some((answer) => pattern.test(answer.error?.message));
    });

  const deep = await Promise.all(list(4, open));
  for (const socket of deep) await meets(socket, /^32 timed frames are waiting/);
  const late = await open();
  await meets(late, /64 MiB/);
  deep[0].close();
  await meets(late, /^32 timed frames are waiting/);
});

test("with no descriptor left, saves and reloads fail cleanly, and OPC waits asleep", async (t) => {
  const port = await freeInputPort();
  const daemon = await startCapped(t, { inputs: { opc: { listen: `127.0.0.1:${port}`, timeout_ms: 0 } } });
  const socket = await daemon.connect("/rpc");
  const call = (method, params) => (socket.send(rpc(method, params)), socket.next());
  assert.ok((await call("preset.save", { name: "kept" })).result);
  const open = readdirSync(`/proc/${daemon.process.pid}/fd`).map(Number);
  limit(daemon, `--nofile=${list(open.length + 1, Number).find((fd) => !open.includes(fd))}:`);

  assert.match((await call("preset.save", { name: "lost" })).error.message, /Too many open files/);
  daemon.process.kill("SIGHUP");
  await until(() => /reload failed.*Too many open files/.test(daemon.log));

  const sender = connect(port, "127.0.0.1").on("error", () => {});
  t.after(() => sender.destroy());
  await once(sender, "connect");
  sender.write(Buffer.from([0, 0, 0, 18, ...all([255, 0, 0])]));
  // A loop that spins on the waiting sender never gives up the processor of its own accord.
  const sleeps = () => Number(/^voluntary_ctxt_switches:\s*(\d+)/m.exec(procFile(daemon, "status"))[1]);
  const before = sleeps();
  await until(() => sleeps() >= before + 5);

  limit(daemon, "--nofile=1024:");
  await daemon.untilShown(all(RED));
  assert.ok((await call("preset.save", { name: "later" })).result);
  assert.deepEqual((await call("presets.list")).result.presets.map(({ name }) => name), ["kept", "later"]);
});

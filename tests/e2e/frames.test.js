// /frames and /preview.
import assert from "node:assert/strict";
import { test } from "node:test";
import { chip, LINEAR, noise, repeat, rgb16, start, timed, until, untilEqual } from "./support/daemon.js";
import { ask, assertRefused, closing, metric, upgrade } from "./support/http.js";

const HELD = `/frames?${LINEAR}&timeout_ms=0`;
const DARK = repeat([0, 0, 0], 6);

test("16-bit linear frames arrive bit for bit, and go with the connection", async (t) => {
  const daemon = await start(t);
  const socket = await daemon.connect(HELD);
  for (const seed of [1, 2, 3]) {
    socket.send(rgb16(noise(18, seed)));
    await daemon.untilShown(noise(18, seed));
  }
  assert.deepEqual(socket.inbox, []);
  socket.close();
  await daemon.untilShown(DARK);
});

test("every format and transfer gives its light", async (t) => {
  const daemon = await start(t);
  // sRGB 128/255 is 0.21586 of full light: 14146.
  const cases = [
    ["", Buffer.from([255, 128, 0]), [65535, 14146, 0]],
    ["transfer=linear", Buffer.from([255, 128, 1]), [65535, 32896, 257]],
    ["format=RGB16", rgb16([0, 65535, 128 * 257]), [0, 65535, 14146]],
    ["format=rgba8", Buffer.from([255, 0, 255, 51]), [13107, 0, 13107]],
    ["format=rgba16&transfer=linear", rgb16([65535, 5000, 0, 13107]), [13107, 1000, 0]],
    ["format=gray8", Buffer.from([128]), [14146, 14146, 14146]],
    ["format=gray16&transfer=linear", rgb16([1234]), [1234, 1234, 1234]],
  ];
  for (const [query, pixel, light] of cases) {
    const socket = await daemon.connect(`/frames?timeout_ms=0&${query}`);
    socket.send(Buffer.concat(Array(6).fill(pixel)));
    await daemon.untilShown(repeat(light, 6));
    socket.close();
    await daemon.untilShown(DARK);
  }
});

test("fragments join, even with an empty last one and a ping between", async (t) => {
  const daemon = await start(t);
  const socket = await daemon.connect(HELD);
  const frame = rgb16(noise(18));
  socket.send(frame.subarray(0, 7), { fin: false });
  socket.ping();
  socket.send(frame.subarray(7), { fin: false });
  socket.send(Buffer.alloc(0));
  await daemon.untilShown(noise(18));
  assert.deepEqual(socket.inbox, []);
});

test("a wrong frame is refused with both sizes, and the picture and the connection stay", async (t) => {
  const daemon = await start(t);
  const socket = await daemon.connect(HELD);
  socket.send(rgb16(noise(18)));
  await daemon.untilShown(noise(18));
  for (const [index, size] of [0, 35, 37, 1_000_000].entries()) {
    socket.send(Buffer.alloc(size));
    const message = `the frame has ${size} bytes, and must have 36: 6 pixels of rgb16`;
    assert.deepEqual(await socket.next(), { error: { code: -32602, message }, frame: index + 2 });
  }
  socket.send("x".repeat(36));
  assert.match((await socket.next()).error.message, /text message is not a frame/);
  assert.deepEqual(await daemon.shown(), noise(18));
  socket.send(rgb16(noise(18, 2)));
  await daemon.untilShown(noise(18, 2));
  assert.equal(await metric(daemon, "pushed_frames_total"), 2);
  assert.equal(await metric(daemon, "pushed_frames_refused_total"), 5);

  const closed = closing(socket);
  socket.send(Buffer.alloc(16 * 1024 * 1024 + 1));
  assert.equal((await closed)[0], 1009);
});

test("a wrong option is refused at the upgrade", async (t) => {
  const daemon = await start(t);
  const refused = (path, pattern) => assertRefused(upgrade(daemon, path), 400, pattern);
  await refused("/frames?format=rgb12", /format: "rgb12" is not allowed; give rgb8, rgb16, /);
  await refused("/frames?timeout=5", /did you mean "timeout_ms"/);
  await refused("/frames?timeout_ms=-1", /timeout_ms: "-1" is not allowed/);
  await refused("/frames?ack=1&ack=0", /"ack" is given twice/);
  await refused("/frames?name=%FF", /UTF-8/);
  await refused("/frames?zone=%7B", /zone: line 1/);
  await refused("/preview?fps=0", /fps: "0" is not allowed/);
  await assertRefused(ask(daemon, "/frames"), 426, /is a WebSocket/);
  await assertRefused(upgrade(daemon, "/frame"), 404, /is no WebSocket/);
  await refused("/frames?zone=nowhere", /nowhere/);
});

test("zones, names and priorities place a stream", async (t) => {
  const daemon = await start(t, { zones: { pair: { pixels: [1, 2] } } });
  const below = await daemon.connect(`${HELD}&name=caf%C3%A9&priority=99`);
  const named = await daemon.connect(`${HELD}&zone=pair`);
  const written = await daemon.connect(`${HELD}&priority=101&zone=${encodeURIComponent('{"pixels":[2]}')}`);
  written.send(rgb16([7, 8, 9]));
  named.send(rgb16(repeat([4, 5, 6], 2)));
  below.send(rgb16(repeat([1, 2, 3], 6)));
  await daemon.untilShown([1, 2, 3, 4, 5, 6, 7, 8, 9, ...repeat([1, 2, 3], 3)]);
  assert.ok((await daemon.call("layers.list")).layers.some((layer) => layer.name === "café"));
});

test("a stream that falls silent gives way, until its next frame", async (t) => {
  const daemon = await start(t);
  await daemon.call("layer.set", { effect: "solid", params: { color: "blue" } });
  const socket = await daemon.connect(`/frames?${LINEAR}&timeout_ms=200`);
  for (const seed of [1, 2]) {
    await untilEqual(() => (socket.send(rgb16(noise(18, seed))), daemon.shown()), noise(18, seed));
    await daemon.untilShown(repeat([0, 0, 65535], 6));
  }
});

test("with ack, each frame of a flood is answered once, and the newest wins", async (t) => {
  const daemon = await start(t);
  const socket = await daemon.connect(`${HELD}&ack=1`);
  const count = 10_000;
  const before = (await daemon.call("clock.get")).now_us;
  for (let frame = 1; frame <= count; frame++) socket.send(rgb16(repeat([frame, 0, 0], 6)));
  await until(() => socket.inbox.length >= count);
  const answers = socket.inbox.sort((a, b) => a.frame - b.frame);
  answers.forEach((answer, index) => assert.equal(answer.frame, index + 1));
  assert.ok(answers.every((answer) => answer.dropped === true || answer.shown_us > before));
  assert.ok(answers.at(-1).shown_us);
  await daemon.untilShown(repeat([count, 0, 0], 6));
});

test("a timed frame waits for its time, and one too far ahead is refused", async (t) => {
  const daemon = await start(t);
  const socket = await daemon.connect(`${HELD}&timed=1&ack=1`);
  const due = (await daemon.call("clock.get")).now_us + 300_000;
  socket.send(timed(due, rgb16(noise(18))));
  assert.ok((await socket.next()).shown_us >= due - 1e6 / 120);
  await daemon.untilShown(noise(18));
  socket.send(timed(2n ** 64n - 1n, rgb16(noise(18))));
  assert.equal((await socket.next()).error.code, -32003);
  socket.send(rgb16(noise(18)));
  assert.match((await socket.next()).error.message, /36 bytes, and must have 44: 8 for the time/);
});

test("an interpolated stream ends on its last frame", async (t) => {
  const daemon = await start(t);
  const socket = await daemon.connect(`${HELD}&interpolate=1`);
  for (const seed of [1, 2]) {
    socket.send(rgb16(noise(18, seed)));
    await daemon.untilShown(noise(18, seed));
  }
});

test("the preview starts at once, in the format asked for, and keeps to its rate", async (t) => {
  const daemon = await start(t);
  const sender = await daemon.connect(HELD);
  sender.send(rgb16(repeat([65535, 14146, 0], 6)));
  await daemon.untilShown(repeat([65535, 14146, 0], 6));
  assert.deepEqual([...(await (await daemon.connect("/preview?format=rgba8")).next())], repeat([255, 128, 0, 255], 6));

  const started = performance.now();
  const slow = await daemon.connect(`/preview?${LINEAR}&fps=4`);
  for (let level = 1; level <= 30; level++) {
    sender.send(rgb16(repeat([level, 0, 0], 6)));
    await daemon.untilShown(repeat([level, 0, 0], 6));
  }
  await until(() => slow.inbox.at(-1)?.equals(rgb16(repeat([30, 0, 0], 6))));
  assert.ok(slow.inbox.length <= 2 + (performance.now() - started) / 250, `${slow.inbox.length} frames`);
});

test("a watcher that does not read skips to the newest frame", async (t) => {
  const chips = Array.from({ length: 32 }, (_, n) =>
    chip("LP5860", { name: `c${n}`, spi: `/dev/spidev${n >> 2}.${n & 3}` }),
  );
  const daemon = await start(t, { chips, fps: 500 });
  const watcher = await daemon.connect("/preview?format=rgba16&transfer=linear&fps=1000");
  const sender = await daemon.connect("/frames?format=gray16&transfer=linear&timeout_ms=0&ack=1");
  watcher.pause();
  const count = 100;
  for (let level = 1; level <= count; level++) {
    sender.send(rgb16(Array(32 * 66).fill(level)));
    await sender.next();
  }
  watcher.resume();
  await until(() => watcher.inbox.at(-1)?.readUInt16LE(0) === count);
  assert.ok(watcher.inbox.length < count / 2, `${watcher.inbox.length} frames`);
});

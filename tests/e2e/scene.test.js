// Layers, brightness, thumbnails and their events, through the API.
import assert from "node:assert/strict";
import { test } from "node:test";
import { LINEAR, noise, repeat, rgb16, start, until, untilEqual } from "./support/daemon.js";
import { all, batch, BLACK, BLUE, GREEN, layerNames, names, openRpc, RED, solid } from "./support/scenes.js";

const ZONES = { zones: { wan: { pixels: [1] } } };

test("an alert covers its zone, is explained, and expires", async (t) => {
  const daemon = await start(t, { ...ZONES, startup: [solid("blue")] });
  const rpc = await openRpc(daemon);
  await rpc.call("events.subscribe");
  await rpc.call("layer.set", solid("red", { name: "alert", zone: "wan", priority: 200, ttl_ms: 600_000 }));
  await daemon.untilShown([...BLUE, ...RED, ...repeat(BLUE, 4)]);

  const [main, alert] = (await rpc.event("layers.changed")).layers;
  assert.deepEqual([main.source, main.ttl_ms, main.lasting], ["startup", null, true]);
  assert.equal(alert.source, (await rpc.call("session.get")).peer);
  assert.deepEqual([alert.zone, alert.priority, alert.lasting], ["wan", 200, false]);
  assert.deepEqual(alert.params, { color: "#ff0000" });
  assert.ok(alert.ttl_ms > 0 && alert.ttl_ms <= 600_000);

  const why = await daemon.call("pixel.explain", { x: 1, y: 0 });
  assert.equal(why.color, "#ff0000");
  assert.deepEqual(
    why.layers.map(({ name, share, hidden }) => [name, share, hidden]),
    [
      ["alert", 1, false],
      ["main", 0, true],
    ],
  );
  assert.match((await daemon.refusal("pixel.explain", { pixel: 6 })).message, /pixel: 6 .* 0 to 5/);

  await rpc.call("layer.set", { name: "alert", ttl_ms: 50 });
  await rpc.event("layers.changed", ({ layers }) => layers.length === 1);
  await daemon.untilShown(all(BLUE));
});

test("an owned layer goes with its connection", async (t) => {
  const daemon = await start(t, { startup: [solid("blue")] });
  const owner = await openRpc(daemon);
  await owner.call("layer.set", solid("red", { name: "mine", owned: true }));
  await daemon.call("layer.set", { name: "mine", params: { color: "lime" } });
  await daemon.untilShown(all(GREEN));
  owner.terminate();
  await daemon.untilShown(all(BLUE));
  assert.match((await daemon.refusal("layer.set", { owned: true })).message, /owned: .*WebSocket/);
});

test("a stream is listed, and can be moved and cleared", async (t) => {
  const daemon = await start(t, { startup: [solid("blue")] });
  const sender = await daemon.connect(`/frames?${LINEAR}&name=video&timeout_ms=0`);
  sender.send(rgb16(noise(18)));
  await daemon.untilShown(noise(18));
  const stream = (await daemon.call("layers.list")).layers[1];
  assert.deepEqual([stream.name, stream.kind, stream.priority, stream.active], ["video", "stream", 100, true]);
  assert.match(stream.source, /127\.0\.0\.1:\d+/);

  await daemon.call("layer.move", { name: "video", below: "main", fade_ms: 30 });
  await daemon.untilShown(all(BLUE));
  assert.deepEqual(await daemon.call("layer.clear"), { cleared: 1 });
  assert.deepEqual(await daemon.call("layer.clear"), { cleared: 0 });
  await daemon.untilShown(noise(18));
  assert.deepEqual(await daemon.call("layer.clear", { all: true, fade_ms: 30 }), { cleared: 1 });
  await daemon.untilShown(all(BLACK));
});

test("frame.set takes colours or a raw frame, and layer.get gives it back", async (t) => {
  const daemon = await start(t, { startup: [solid("blue")] });
  await daemon.call("frame.set", { name: "paint", pixels: ["red", null, [0, 255, 0], "#000", null, null] });
  await daemon.untilShown([...RED, ...BLUE, ...GREEN, ...BLACK, ...BLUE, ...BLUE]);

  const raw = { data: rgb16(noise(18)).toString("base64"), format: "rgb16", transfer: "linear" };
  await daemon.call("frame.set", { name: "paint", ...raw });
  await daemon.untilShown(noise(18));
  const { data, format, transfer } = await daemon.call("layer.get", { name: "paint" });
  await daemon.call("layer.clear", { all: true });
  await daemon.untilShown(all(BLACK));
  await daemon.call("frame.set", { data, format, transfer });
  await daemon.untilShown(noise(18));
  assert.match((await daemon.refusal("frame.set", {})).message, /"pixels".*"data"/);
});

test("off beats every layer and keeps the brightness", async (t) => {
  const daemon = await start(t, { startup: [solid("red")] });
  const rpc = await openRpc(daemon);
  await rpc.call("events.subscribe", { events: ["output.changed"] });
  await daemon.call("output.set", { brightness: 0.5, fade_ms: 50 });
  await daemon.untilShown(all([12071, 0, 0]));
  await daemon.call("output.set", { on: false });
  assert.deepEqual(await rpc.event("output.changed", ({ on }) => !on), { on: false, brightness: 0.5 });
  await daemon.untilShown(all(BLACK));
  assert.match((await daemon.refusal("output.set", { on: true, brightness: 50 })).message, /brightness: 50 .* 0 to 1/);
  assert.deepEqual(await daemon.call("output.get"), { on: false, brightness: 0.5 });
  await daemon.call("output.set", { on: true });
  await daemon.untilShown(all([12071, 0, 0]));
});

test("the 193rd layer is refused, and so is a stream", async (t) => {
  const daemon = await start(t);
  const answers = await batch(
    daemon,
    Array.from({ length: 193 }, (_, i) => ["layer.set", solid("red", { name: `${i}` })]),
  );
  assert.match(answers[192].error.message, /192 layers/);
  assert.equal((await layerNames(daemon)).length, 192);
  const sender = await daemon.connect("/frames").catch(() => null);
  await until(() => !sender || sender.readyState === sender.CLOSED, "the stream to be refused");
  await untilEqual(async () => (await daemon.call("status.get")).layers, 192);
});

test("effect.render gives frames of every effect, and leaves the display alone", async (t) => {
  const daemon = await start(t, { startup: [solid("blue")] });
  const { effects } = await daemon.call("effects.list");
  const answers = await batch(
    daemon,
    names(effects).map((effect) => ["effect.render", { effect, frames: 5 }]),
  );
  assert.ok(answers.length >= 24);
  for (const { result } of answers) assert.equal(Buffer.from(result.data, "base64").length, 12 * 8 * 3 * 5);

  const render = async (params) => [...Buffer.from((await daemon.call("effect.render", params)).data, "base64")];
  assert.deepEqual(await render(solid("#ff8000", { width: 2, ring: true })), [255, 128, 0, 255, 128, 0]);
  const moving = await render({ effect: "rainbow", width: 4, height: 1, frames: 3, fps: 2 });
  assert.notDeepEqual(moving.slice(0, 12), moving.slice(24));
  const later = { effect: "rainbow", params: { speed: 2 }, width: 4, height: 1, time_ms: 500 };
  assert.deepEqual(await render(later), moving.slice(24));

  const refusal = await daemon.refusal("effect.render", { effect: "fire", width: 32, height: 32, frames: 33 });
  assert.match(refusal.message, /32768/);
  assert.deepEqual(await layerNames(daemon), ["main"]);
  await daemon.untilShown(all(BLUE));
});

/** Asserts that a schema knows every member of a value, and has its type right. */
function assertDescribes(schema, value, place) {
  const type = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
  const allowed = [schema.type ?? type].flat();
  assert.ok(allowed.includes(type) || (Number.isInteger(value) && allowed.includes("integer")), `${place}: ${type}`);
  if (type === "array" && schema.items) value.forEach((item) => assertDescribes(schema.items, item, `${place}[]`));
  if (type !== "object" || !schema.properties) return;
  for (const [key, member] of Object.entries(value)) {
    assert.ok(schema.properties[key], `${place}.${key} is not in the schema`);
    assertDescribes(schema.properties[key], member, `${place}.${key}`);
  }
}

test("results are as rpc.discover describes them", async (t) => {
  const daemon = await start(t, ZONES);
  await daemon.connect("/frames");
  const { methods } = await daemon.call("rpc.discover");
  const calls = [
    ["layer.set", solid("red", { zone: "wan" })],
    ["frame.set", { name: "b", zone: { pixels: [1] }, pixels: ["red"], ttl_ms: 60_000 }],
    ["layer.get", { name: "b" }],
    ["layer.move", { above: "b" }],
    ["pixel.explain", { pixel: 1 }],
    ["effect.render", { effect: "fire" }],
    ["preset.save", { name: "p", brightness: 0.5 }],
    ["playlist.save", { name: "p", entries: [{ preset: "p", duration_ms: 60_000 }] }],
    ["schedule.set", { entries: [{ time: "03:00", on: true, brightness: 1, preset: "p" }] }],
    ...["preset.get", "preset.load", "playlist.play"].map((method) => [method, { name: "p" }]),
    ...["layers", "effects", "palettes", "presets", "playlists", "images"].map((what) => [`${what}.list`]),
    ...["output.get", "output.set", "schedule.get", "storage.get", "playlist.stop", "layer.clear"].map((m) => [m]),
    ...["playlist.delete", "preset.delete"].map((method) => [method, { name: "p" }]),
  ];
  for (const [method, params] of calls) {
    const { schema } = methods.find(({ name }) => name === method).result;
    assert.ok(schema.properties, method);
    assertDescribes(schema, await daemon.call(method, params), method);
  }
});

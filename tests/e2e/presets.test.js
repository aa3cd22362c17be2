// Presets, playlists and the schedule, while the daemon runs and across a restart.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { repeat, start, untilEqual } from "./support/daemon.js";
import * as scenes from "./support/scenes.js";

const { all, batch, BLACK, BLUE, GREEN, layerNames, names, openRpc, png, RED, restart, solid, upload } = scenes;

const savePresets = (...colors) => colors.map((name) => ["preset.save", { name, layers: [solid(name)] }]);

async function runBatch(daemon, calls) {
  for (const answer of await batch(daemon, calls)) assert.ok(answer.result, JSON.stringify(answer));
}

test("a preset brings its layers back, and leaves a pinned one alone", async (t) => {
  const daemon = await start(t, { startup: [solid("red")] });
  const rpc = await openRpc(daemon);
  await rpc.call("events.subscribe");
  await daemon.call("layer.set", solid("lime", { name: "wan", zone: [0], priority: 9, pinned: true }));
  await daemon.call("preset.save", { name: "evening" });
  const { presets } = await rpc.event("presets.changed", ({ current }) => current === "evening");
  assert.deepEqual(presets, [{ name: "evening", effects: ["solid"] }]);

  await daemon.call("layer.set", solid("blue", { name: "extra" }));
  await rpc.event("presets.changed", ({ current }) => current === null);
  await daemon.call("preset.load", { name: "evening", fade_ms: 40 });
  await daemon.untilShown([...GREEN, ...repeat(RED, 5)]);
  assert.deepEqual(await layerNames(daemon), ["main", "wan"]);

  const saved = await daemon.call("preset.get", { name: "evening" });
  await daemon.call("preset.save", { ...saved, name: "dim", brightness: 0 });
  await daemon.call("preset.delete", { name: "evening" });
  assert.match((await daemon.refusal("preset.load", { name: "evening" })).message, /no preset "evening"; give dim/);
  await daemon.call("preset.load", { name: "dim" });
  await daemon.untilShown(all(BLACK));
  const refusal = await daemon.refusal("preset.save", { name: "dim", layers: [solid("rde")] });
  assert.match(refusal.message, /layers\[0\]\.params\.color: "rde"/);
});

test("names are any text, and never become paths", async (t) => {
  const awkward = ["../../escape", "/etc/x", ".", "..", "a/b", "A/B", " ", "1.json", "%s%n", 'q"\\\n\t', "<b>é😀"];
  awkward.push("x".repeat(127));
  let daemon = await start(t);
  for (const [seed, name] of awkward.entries())
    await daemon.call("preset.save", { name, layers: [solid("red", { name, seed })] });
  assert.equal((await upload(daemon, "a/é x+.png", png([1, 2, 3]))).status, 200);
  for (const name of ["", "x".repeat(128), 7])
    assert.match((await daemon.refusal("preset.save", { name })).message, /^name: /);

  await runBatch(daemon, [...savePresets("red"), ["preset.delete", { name: "red" }]]);

  daemon = await restart(t, daemon);
  for (const [seed, name] of awkward.entries())
    assert.equal((await daemon.call("preset.get", { name })).layers[0].seed, seed);
  assert.deepEqual(names((await daemon.call("images.list")).images), ["a/é x+.png"]);
  assert.deepEqual(readdirSync(daemon.folder).sort(), ["config.json", "state"]);
  const files = readdirSync(join(daemon.folder, "state/presets"));
  assert.deepEqual(files.sort(), awkward.map((_, i) => `${i + 1}.json`).sort());
});

test("the 251st preset is refused, but one can still be replaced", async (t) => {
  const daemon = await start(t);
  const answers = await batch(daemon, Array.from({ length: 251 }, (_, i) => ["preset.save", { name: `${i}` }]));
  assert.match(answers[250].error.message, /250 presets/);
  await daemon.call("preset.save", { name: "0" });
  assert.equal((await daemon.call("presets.list")).presets.length, 250);
});

test("a playlist steps through its presets, skips a deleted one, and ends on the last", async (t) => {
  const daemon = await start(t);
  const rpc = await openRpc(daemon);
  await rpc.call("events.subscribe", { events: ["playlists.changed"] });
  const entries = ["red", "lime", "blue"].map((preset) => ({ preset, duration_ms: 80, fade_ms: 20 }));
  await runBatch(daemon, [
    ...savePresets("red", "lime", "blue"),
    ["playlist.save", { name: "once", entries, repeat: false }],
    ["playlist.save", { name: "loop", entries }],
    ["preset.delete", { name: "lime" }],
    ["playlist.play", { name: "loop", index: 2 }],
  ]);
  await rpc.event("playlists.changed", ({ playing }) => playing?.index === 0);
  await daemon.call("layer.set", solid("white", { name: "alert", opacity: 0, ttl_ms: 60_000 }));
  assert.equal((await daemon.call("playlists.list")).playing.name, "loop");
  await daemon.call("layer.set", solid("lime"));
  assert.equal((await daemon.call("playlists.list")).playing, null);
  await daemon.untilShown(all(GREEN));

  await daemon.call("playlist.play", { name: "once" });
  await untilEqual(async () => (await daemon.call("playlists.list")).playing, null);
  await daemon.untilShown(all(BLUE));
  assert.match(daemon.log, /skips an entry: there is no preset "lime"/);
  const refusal = await daemon.refusal("playlist.save", { name: "bad", entries });
  assert.match(refusal.message, /entries\[1\]\.preset: there is no preset "lime"/);
});

test("playlists have limits, and one that is playing can be shortened", async (t) => {
  let daemon = await start(t);
  const entries = (count) => Array(count).fill({ preset: "red", duration_ms: 600_000 });
  const saves = Array.from({ length: 50 }, (_, i) => ["playlist.save", { name: `${i}`, entries: entries(1) }]);
  await runBatch(daemon, [...savePresets("red"), ...saves]);
  const refusal = async (name, list) => (await daemon.refusal("playlist.save", { name, entries: list })).message;
  assert.match(await refusal("one more", entries(1)), /50 playlists, which is the limit/);
  for (const count of [0, 251]) assert.match(await refusal("0", entries(count)), /^entries: .*1 to 250 entries/);
  assert.match(await refusal("0", [{ preset: "red", duration_ms: 49 }]), /^entries\[0\]\.duration_ms: 49/);
  await daemon.call("playlist.save", { name: "0", entries: entries(250) });

  daemon = await restart(t, daemon);
  assert.equal((await daemon.call("playlists.list")).playlists.length, 50);
  assert.match((await daemon.refusal("playlist.play", { name: "0", index: 250 })).message, /0 to 249/);
  await daemon.call("playlist.play", { name: "0", index: 249 });
  await daemon.call("playlist.save", { name: "0", entries: entries(2) });
  assert.equal((await daemon.call("playlists.list")).playing.index, 1);
});

test("an entry's fade ends within its duration, and null asks for that fade", async (t) => {
  const daemon = await start(t);
  const save = (name, duration_ms) => [
    "playlist.save",
    { name, repeat: false, entries: [{ preset: name, duration_ms, fade_ms: 86_400_000 }] },
  ];
  await runBatch(daemon, [...savePresets("red", "blue"), save("red", 50), save("blue", 600_000)]);
  await daemon.call("playlist.play", { name: "red" });
  await daemon.untilShown(all(RED));
  await daemon.call("playlist.play", { name: "blue", fade_ms: null });
  assert.equal((await daemon.call("pixel.explain", { pixel: 0 })).fading, true);
});

test("the schedule acts in local time, once, and makes up what it missed while stopped", async (t) => {
  const env = { TZ: "WEST+6:30" };
  let daemon = await start(t, { startup: [solid("red")] }, { env });
  await runBatch(daemon, savePresets("blue"));
  const { now, utc_offset_s } = await daemon.call("schedule.get");
  assert.equal(utc_offset_s, -23400);
  const after = (seconds) => new Date(Date.parse(`${now}Z`) + seconds * 1000).toISOString().slice(11, 19);
  // An entry every 2 s, so that one is still to come however long the machine stalls.
  const soon = Array.from({ length: 15 }, (_, i) => ({ time: after(1 + 2 * i), preset: "blue" }));
  await daemon.call("schedule.set", { entries: soon });
  await daemon.untilShown(all(BLUE));

  await daemon.call("schedule.set", { entries: [{ time: after(-3600), on: false }] });
  assert.equal((await daemon.call("schedule.get")).next.at.slice(11), after(-3600));
  // A zone 24 hours ahead makes the daemon wake up a day later.
  for (const [zone, on] of [["WEST+6:30", true], ["LATER-17:30", false]]) {
    assert.equal(await daemon.stop(), 0);
    daemon = await start(t, {}, { folder: daemon.folder, env: { TZ: zone } });
    assert.equal((await daemon.call("output.get")).on, on, zone);
  }
});

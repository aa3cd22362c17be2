// The state folder: restarts, kills, bad disks and bad files.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { noise, repeat, rgb16, ROOT, scratch, start, until } from "./support/daemon.js";
import { all, BLUE, GREEN, layerNames, names, openRpc, png, RED, restart, solid, upload } from "./support/scenes.js";

const stateFile = (folder, file) => join(folder, "state", file);

/** A folder whose state is the files that the first release wrote. They must load for ever: never edit them. */
function withVersion1() {
  const folder = scratch();
  fs.cpSync(join(ROOT, "tests/fixtures/state-v1"), stateFile(folder, ""), { recursive: true });
  return folder;
}

const V1_CONFIG = { zones: { wan: { pixels: [1] } } };

test("lasting layers and the brightness come back, and the others do not", async (t) => {
  const config = { startup: [solid("blue")] };
  let daemon = await start(t, config);
  const rpc = await openRpc(daemon);
  await upload(daemon, "dot", png([0, 255, 0]));
  const frame = { data: rgb16(noise(6)).toString("base64"), format: "rgb16", transfer: "linear" };
  await daemon.call("layer.set", solid("red"));
  await daemon.call("frame.set", { name: "paint", zone: [0, 1], ...frame });
  await daemon.call("layer.set", { name: "logo", zone: [5], effect: "image", params: { image: "dot" }, pinned: true });
  await daemon.call("layer.set", solid("white", { name: "timed", ttl_ms: 600_000 }));
  await rpc.call("layer.set", solid("white", { name: "owned", owned: true }));
  await daemon.call("output.set", { on: false, brightness: 0.25 });

  daemon = await restart(t, daemon, config);
  assert.deepEqual(await layerNames(daemon), ["main", "paint", "logo"]);
  assert.deepEqual(await daemon.call("output.get"), { on: false, brightness: 0.25 });
  await daemon.call("output.set", { on: true, brightness: 1 });
  await daemon.untilShown([...noise(6), ...repeat(RED, 3), ...GREEN]);

  daemon = await restart(t, daemon, { ...config, restore: false });
  await daemon.untilShown(all(BLUE));
});

test("the live state is written once it settles, and not for passing layers", async (t) => {
  let daemon = await start(t, { startup: [solid("blue")] });
  const file = stateFile(daemon.folder, "live.json");
  await daemon.call("layer.set", solid("red", { name: "alert", ttl_ms: 600_000 }));
  daemon = await restart(t, daemon);
  assert.ok(!fs.existsSync(file));

  await daemon.call("layer.set", solid("lime"));
  await until(() => fs.existsSync(file), "live.json");
  await daemon.stop("SIGKILL");
  daemon = await start(t, {}, { folder: daemon.folder });
  await daemon.untilShown(all(GREEN));
});

test("a playlist's steps do not keep the live state from settling, and it plays again after a kill", async (t) => {
  let daemon = await start(t);
  await daemon.call("preset.save", { name: "dim", brightness: 0.5, layers: [solid("red")] });
  await daemon.call("playlist.save", { name: "loop", entries: [{ preset: "dim", duration_ms: 50 }] });
  await daemon.call("playlist.play", { name: "loop" });
  await until(() => fs.existsSync(stateFile(daemon.folder, "live.json")), "live.json");
  await daemon.stop("SIGKILL");
  daemon = await start(t, {}, { folder: daemon.folder });
  assert.equal((await daemon.call("playlists.list")).playing.name, "loop");
});

test("files of version 1 load", async (t) => {
  const daemon = await start(t, V1_CONFIG, { folder: withVersion1() });
  assert.deepEqual((await daemon.call("storage.get")).set_aside, []);
  await daemon.untilShown([0, 0, 12071, 12071, 0, 0, ...repeat([0, 0, 12071], 4)]);
  assert.equal((await daemon.call("layer.get", { name: "wan" })).pinned, true);
  const { playlists } = await daemon.call("playlists.list");
  assert.deepEqual(playlists[0].entries[1], { preset: "Flag", duration_ms: 5000, fade_ms: 0 });
  const { entries } = await daemon.call("schedule.get");
  assert.deepEqual(entries, [{ time: "07:00:30", days: ["sat", "sun"], on: true, fade_ms: 1000 }]);

  await daemon.call("preset.load", { name: "Flag" });
  await daemon.untilShown([...RED, ...RED, ...GREEN, ...BLUE, 1, 2, 3, ...GREEN]);
  await daemon.call("playlist.play", { name: "Shop" });
  assert.equal((await daemon.call("presets.list")).current, "Évening");
});

test("a preset that was edited and copied in loads, however it was saved", async (t) => {
  const folder = withVersion1();
  const text = (name) =>
    `\ufeff// Mine\r\n{"format": "lp586xd-preset", "version": 1, "name": "${name}",\r\n` +
    `"layers": [{"effect": "fire"},]}`;
  fs.writeFileSync(stateFile(folder, "presets/my own.json"), text("eight"));
  fs.writeFileSync(stateFile(folder, "presets/WIDE.JSON"), text("sixteen"), "utf16le");
  const daemon = await start(t, V1_CONFIG, { folder });
  for (const name of ["eight", "sixteen"]) await daemon.call("preset.load", { name });
});

test("damaged and newer files are set aside, reported, and never overwritten", async (t) => {
  const folder = withVersion1();
  const read = (file) => fs.readFileSync(stateFile(folder, file));
  const damage = {
    "live.json": [read("live.json").subarray(0, 90), /line \d+/],
    "schedule.json": [`${read("schedule.json")}`.replace(/"version":\s*1/, '"version": 2'), /version 2, from a newer/],
    "presets/2.json": [Buffer.alloc(300), /presets\/2\.json/],
    "playlists/1.json": [read("presets/1.json"), /not "lp586xd-playlist"/],
    "images/1.image": [read("images/1.image").subarray(0, -30), /images\/1\.image/],
  };
  for (const [file, [content]] of Object.entries(damage)) fs.writeFileSync(stateFile(folder, file), content);
  fs.writeFileSync(stateFile(folder, "live.json.aside-1"), "earlier");

  let daemon = await start(t, { startup: [solid("blue")] }, { folder });
  await daemon.untilShown(all(BLUE));
  assert.deepEqual(names((await daemon.call("presets.list")).presets), ["Évening"]);
  const setAside = (await daemon.call("status.get")).storage.set_aside;
  await daemon.call("preset.save", { name: "new" });
  await daemon.call("schedule.set", { entries: [] });
  await daemon.call("output.set", { brightness: 0.5 });
  const { log } = daemon;
  daemon = await restart(t, daemon);

  assert.deepEqual((await daemon.call("storage.get")).set_aside, []);
  assert.equal(`${read("live.json.aside-1")}`, "earlier");
  for (const [file, [content, reason]] of Object.entries(damage)) {
    const entry = setAside.find((each) => each.file === file);
    assert.match(entry.reason, reason);
    assert.deepEqual(read(entry.moved_to), Buffer.from(content));
    assert.ok(log.includes(entry.moved_to));
  }
});

test("a layer whose zone is gone is left out, and its file is kept", async (t) => {
  const daemon = await start(t, {}, { folder: withVersion1() });
  assert.deepEqual(await layerNames(daemon), ["main"]);
  const [entry] = (await daemon.call("storage.get")).set_aside;
  assert.match(entry.reason, /layers\[1\] is left out: zone: there is no zone "wan"/);
  assert.deepEqual(await layerNames(await restart(t, daemon)), ["main"]);
});

test("a second daemon saves nothing in a folder that is in use", async (t) => {
  const first = await start(t);
  await first.call("preset.save", { name: "first" });
  const second = await start(t, {}, { folder: first.folder });
  await second.call("preset.load", { name: "first" });
  assert.match((await second.refusal("preset.save", { name: "second" })).message, /another lp586xd/);
});

test("a state folder that cannot be made is reported, and the lights go on", async (t) => {
  const folder = scratch();
  fs.writeFileSync(join(folder, "state"), "a file");
  const daemon = await start(t, { startup: [solid("blue")] }, { folder });
  await daemon.untilShown(all(BLUE));
  assert.match((await daemon.call("storage.get")).error, /Not a directory.*--state-dir/);
  assert.match((await daemon.refusal("preset.save", { name: "a" })).message, /cannot write/);
});

/** Makes a folder's state a disk of 256 KiB, in a mount namespace of its own. Gives a way to run commands on it. */
async function mountSmallDisk(folder) {
  const point = scratch();
  const shell = spawn("unshare", ["-rm", "sh", "-e"], { stdio: ["pipe", "pipe", "inherit"] });
  const run = async (command) => {
    shell.stdin.write(`cd '${point}'; ${command}; echo\n`);
    assert.ok(Buffer.isBuffer((await Promise.race([once(shell.stdout, "data"), once(shell, "exit")]))[0]), command);
  };
  await run('mount -t tmpfs -o size=256k state "$PWD"');
  fs.symlinkSync(`/proc/${shell.pid}/root${point}`, join(folder, "state"));
  return { run, close: () => shell.stdin.end() };
}

const canMount = spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "state", scratch()]).status === 0;
const skip = !canMount && "this system allows no mount namespace";

test("a full or read-only disk gives errors, and loses nothing", { skip }, async (t) => {
  const folder = scratch();
  const disk = await mountSmallDisk(folder);
  t.after(disk.close);
  const faults = [
    ["head -c 1M /dev/zero >filler 2>/dev/null || true", "rm filler", /No space left on device/],
    ['mount -o remount,bind,ro "$PWD"', 'mount -o remount,bind,rw "$PWD"', /Read-only file system/],
  ];
  for (const [spoil, mend, reason] of faults) {
    let daemon = await start(t, {}, { folder });
    const rpc = await openRpc(daemon);
    await rpc.call("events.subscribe");
    await daemon.call("preset.save", { name: "kept", layers: [solid("red")] });
    await disk.run(spoil);
    assert.match((await daemon.refusal("preset.save", { name: "kept", layers: [] })).message, reason);
    assert.match((await daemon.refusal("schedule.set", { entries: [] })).message, reason);
    assert.match((await (await upload(daemon, "a", png([0, 0, 0]))).json()).error.message, reason);
    assert.match((await rpc.event("storage.changed")).error, reason);
    await daemon.call("layer.set", solid("blue"));
    await daemon.untilShown(all(BLUE));

    daemon = await restart(t, daemon);
    await daemon.call("preset.load", { name: "kept" });
    await daemon.untilShown(all(RED));
    await daemon.refusal("preset.save", { name: "new" });
    await disk.run(mend);
    await daemon.call("preset.save", { name: "new" });
    assert.equal((await daemon.call("storage.get")).ok, true);
    assert.equal(await daemon.stop(), 0);
  }
});

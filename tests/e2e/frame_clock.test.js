import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { LINEAR, chip, noise, repeat, rgb16, start, until, untilEqual } from "./support/daemon.js";

const MODELS = ["LP5860", "LP5861", "LP5862", "LP5864", "LP5866", "LP5868", "LP5860T", "LP5861T", "LP5866T", "LP5868T"];
const FRAMES = `/frames?${LINEAR}&timeout_ms=0&ack=1`;

const isRealTime = (daemon) => readFileSync(`/proc/${daemon.process.pid}/stat`, "utf8").split(" ")[40] === "1";

async function breaches(daemon) {
  return (await daemon.call("sim.get")).chips.flatMap((seen) => seen.last_breach ?? []);
}

test("64 chips of all ten models on SPI and I2C are one canvas", async (t) => {
  const chips = Array.from({ length: 64 }, (_, i) => {
    const bus = i % 2 ? { spi: `/dev/spidev${i % 8}.${i >> 3}` } : { i2c: `/dev/i2c-${i >> 3}`, address: 0x40 + 2 * (i % 8) };
    return chip(MODELS[i % 10], { name: `c${i}`, lines: 1, ...bus });
  });
  const daemon = await start(t, { chips, fps: 30 });
  (await daemon.connect(FRAMES)).send(rgb16(noise(64 * 18)));
  await daemon.untilShown(noise(64 * 18));
  assert.equal((await daemon.call("status.get")).buses.length, 12);
});

for (const pacing of ["fixed", "adaptive"]) {
  test(`with ${pacing} pacing and a bus that cannot keep up, the rate drops and no frame tears`, async (t) => {
    const chips = [chip("LP5862"), chip("LP5862", { name: "b", i2c: "/dev/i2c-1", i2c_hz: 100000 })];
    const daemon = await start(t, { chips, pacing, fps: 1000, upload: "full" });
    const preview = await daemon.connect(`/preview?${LINEAR}&fps=1000`);
    const stream = await daemon.connect(FRAMES);
    for (let level = 1; !daemon.log.includes("cannot keep up with 1000 fps") || level < 50; level++) {
      assert.ok(level < 5000, daemon.log);
      stream.send(rgb16(repeat([level], 72)));
      await stream.next();
    }
    const levels = preview.inbox.map((frame) => new Set(new Uint16Array(Uint8Array.from(frame).buffer)));
    assert.ok(levels.length > 1);
    assert.deepEqual(levels.filter((each) => each.size > 1), []);
    assert.deepEqual(await breaches(daemon), []);
  });
}

test("pulses never come before their slots on the daemon's clock", async (t) => {
  const daemon = await start(t, { fps: 50, clock: "realtime" });
  const stream = await daemon.connect(FRAMES);
  const slots = [];
  for (let frame = 1; frame <= 20; frame++) {
    stream.send(rgb16(noise(18, frame)));
    slots.push(Math.floor((await stream.next()).shown_us / 20000));
  }
  assert.equal(new Set(slots).size, 20);
  assert.ok(Math.abs(slots.at(-1) * 20 - Date.now()) < 60000);
});

test("VSYNC goes on while a still picture is lit, and stops in standby", async (t) => {
  const daemon = await start(t, { startup: [{ effect: "solid", params: { color: "red" } }] });
  const seen = () => daemon.call("sim.get");
  await daemon.untilShown(repeat([65535, 0, 0], 6));
  const lit = await seen();
  await until(async () => (await seen()).pulses > lit.pulses + 10);

  await daemon.call("output.set", { on: false });
  await untilEqual(async () => (await seen()).chips[0].enabled, false);
  const dark = await seen();
  assert.equal((await daemon.call("status.get")).chips[0].state, "standby");
  // The check in standby writes Chip_EN twice: waiting for it shows that time passed with no pulse.
  await until(async () => (await seen()).chips[0].bytes_written > dark.chips[0].bytes_written);
  assert.equal((await seen()).pulses, dark.pulses);

  await daemon.call("output.set", { on: true });
  await daemon.untilShown(repeat([65535, 0, 0], 6));
  assert.deepEqual(await breaches(daemon), []);
});

test("the demo needs no file, and moves", async (t) => {
  const daemon = await start(t, null, { args: ["--demo"] });
  const first = String(await until(async () => (await daemon.shown()).some(Boolean) && daemon.shown()));
  await until(async () => String(await daemon.shown()) !== first);
});

test("the loop has real-time priority where permitted, and gives it up while clients keep it busy", async (t) => {
  const daemon = await start(t, { startup: [{ effect: "solid" }], fps: 30 });
  await daemon.call("status.get");
  if (daemon.log.includes("real-time priority is not permitted")) return assert.ok(!isRealTime(daemon));
  await until(() => isRealTime(daemon));
  const socket = await daemon.connect("/rpc");
  const params = { effect: "fire", width: 32, height: 32, frames: 32 };
  let sent = 0;
  await until(() => {
    for (; sent < socket.inbox.length + 50; sent++)
      socket.send(JSON.stringify({ jsonrpc: "2.0", id: sent, method: "effect.render", params }));
    return !isRealTime(daemon);
  });
  socket.terminate();
  await until(() => isRealTime(daemon));
});

test("on one core, the real-time loop does not spin on a thread that wakes it", async (t) => {
  const daemon = await start(t);
  await daemon.call("status.get");
  if (daemon.log.includes("real-time priority is not permitted")) return t.skip("real-time priority is not permitted");
  const pid = String(daemon.process.pid);
  const [, core] = readFileSync("/proc/self/status", "utf8").match(/^Cpus_allowed_list:\s*(\d+)/m);
  execFileSync("taskset", ["--all-tasks", "--cpu-list", "--pid", core, pid]);
  // The kernel kills a real-time thread that runs for so many microseconds without sleeping.
  execFileSync("prlimit", ["--pid", pid, "--rttime=800000"]);

  const socket = await daemon.connect("/rpc");
  for (let id = 0; id < 5; id++) {
    await until(() => isRealTime(daemon));
    const call = { jsonrpc: "2.0", id, method: "preset.save", params: { name: `p${id}` } };
    // The pool parses and frees a message of this size, and writes the preset.
    socket.send(JSON.stringify(call).padEnd(8192));
    assert.ok((await socket.next()).result);
  }
});

test("with adaptive pacing every frame is shown without an ack, and pulses go on between them", async (t) => {
  const daemon = await start(t, { pacing: "adaptive", fps: 500 });
  const stream = await daemon.connect(`/frames?${LINEAR}&timeout_ms=0`);
  for (let frame = 1; frame <= 30; frame++) {
    stream.send(rgb16(noise(18, frame)));
    if (frame % 3 === 0) await daemon.untilShown(noise(18, frame));
  }
  const { pulses } = await daemon.call("sim.get");
  await until(async () => (await daemon.call("sim.get")).pulses > pulses + 3);
  stream.close();
  await untilEqual(async () => (await daemon.call("sim.get")).chips[0].enabled, false);
  assert.deepEqual(await breaches(daemon), []);
});

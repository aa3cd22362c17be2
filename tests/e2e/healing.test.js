import assert from "node:assert/strict";
import { test } from "node:test";
import { LINEAR, chip, noise, rgb16, start, until, untilEqual } from "./support/daemon.js";

const chips = [
  chip("LP5861"),
  chip("LP5861", { name: "b", i2c: "/dev/i2c-1" }),
  chip("LP5861", { name: "c", i2c: "/dev/i2c-1", address: "0x44" }),
];
const FRAMES = `/frames?${LINEAR}&timeout_ms=0`;
const states = async (daemon) => (await daemon.call("status.get")).chips.map((each) => each.state);

test("an unplugged chip makes /healthz 503, is told of once, and comes back with the picture", async (t) => {
  const daemon = await start(t, { chips });
  const events = await daemon.connect("/rpc");
  events.send(JSON.stringify({ jsonrpc: "2.0", id: 1, method: "events.subscribe" }));
  await events.next();
  const stream = await daemon.connect(FRAMES);
  stream.send(rgb16(noise(54)));
  await daemon.untilShown(noise(54));

  await daemon.call("sim.fault", { name: "b", fault: "unplug" });
  await untilEqual(() => states(daemon), ["ok", "offline", "ok"]);
  assert.equal((await daemon.fetch("/healthz")).status, 503);
  assert.match((await daemon.refusal("chip.test", { name: "b" })).message, /offline/);
  stream.send(rgb16(noise(54, 2)));
  await daemon.untilShown(noise(54, 2).fill(0, 18, 36));

  await daemon.call("sim.fault", { name: "b", fault: "plug" });
  await daemon.untilShown(noise(54, 2));
  assert.equal((await daemon.fetch("/healthz")).status, 200);
  const told = () => events.inbox.filter((e) => e.method === "chip.state" && e.params.name === "b");
  await untilEqual(() => told().slice(-2).map((e) => [e.params.state, e.params.resets]), [["offline", 0], ["ok", 1]]);
  assert.deepEqual(daemon.log.match(/chip "b" is \w+/g), ['chip "b" is offline', 'chip "b" is back']);
});

test("while one bus hangs, the other shows every frame", async (t) => {
  const daemon = await start(t, { chips });
  const stream = await daemon.connect(`${FRAMES}&ack=1`);
  await daemon.call("sim.fault", { name: "b", fault: "hang", duration_ms: 600000 });
  let seed = 0;
  // Frames that waited for the stuck bus would get through one a second, as its transfers time out.
  for (; seed < 100; seed++) {
    stream.send(rgb16(noise(54, seed + 1)));
    assert.ok((await stream.next()).shown_us);
  }
  await untilEqual(async () => (await daemon.shown()).slice(0, 18), noise(54, seed).slice(0, 18));
  assert.ok((await daemon.call("status.get")).chips.every((each) => each.errors < 50));
  await untilEqual(() => states(daemon), ["ok", "offline", "offline"]);
  assert.match(daemon.log, /its bus is stuck/);
  await daemon.call("sim.fault", { name: "b", fault: "mend" });
  await daemon.untilShown(noise(54, seed));
});

for (const [mode, config] of [[3, {}], [1, { vsync: null }]]) {
  test(`random faults during streaming end on the right picture in mode ${mode}`, async (t) => {
    const daemon = await start(t, { ...config, chips });
    const stream = await daemon.connect(FRAMES);
    const picture = (seed) => noise(54, seed).map((value) => (mode === 1 ? (value >> 8) * 257 : value));
    for (const [round, draw] of noise(20, mode).entries()) {
      const name = "abc"[draw % 3];
      const fault = ["brown_out", "unplug", "glitch", "hang"][(draw >> 4) % 4];
      await daemon.call("sim.fault", { name, fault, duration_ms: 1 + (draw % 200) });
      for (let frame = 1; frame <= 3; frame++) {
        stream.send(rgb16(picture(3 * round + frame)));
        await daemon.call("status.get");
      }
      await daemon.call("sim.fault", { name, fault: "plug" });
      await daemon.untilShown(picture(3 * round + 3));
    }
    await until(async () => (await daemon.call("status.get")).healthy);
  });
}

test("the daemon stops cleanly while a bus hangs and calls wait for it", async (t) => {
  const daemon = await start(t, { chips });
  await daemon.call("sim.fault", { name: "b", fault: "hang", duration_ms: 600000 });
  const socket = await daemon.connect("/rpc");
  socket.send(JSON.stringify({ jsonrpc: "2.0", id: 1, method: "chip.test", params: { name: "c" } }));
  await daemon.call("status.get");
  assert.equal(await daemon.stop(), 0, daemon.log);
  assert.match(daemon.log, /chip "c" could not be shut down/);
});

test("at 1 fps a chip that was reset does not wait for the next slot", async (t) => {
  const daemon = await start(t, { fps: 1, startup: [{ effect: "solid", params: { color: "white" } }] });
  const offBeat = async () => {
    const { pulses } = await daemon.call("sim.get");
    return pulses - (await daemon.call("status.get")).frames.shown;
  };
  await daemon.untilShown(Array(18).fill(65535));
  const before = await offBeat();
  await until(async () => {
    const { resets } = (await daemon.call("status.get")).chips[0];
    await daemon.call("sim.fault", { fault: "brown_out" });
    await until(async () => (await daemon.call("status.get")).chips[0].resets > resets);
    await daemon.untilShown(Array(18).fill(65535));
    return (await offBeat()) > before + 1;
  });
});

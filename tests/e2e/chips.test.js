import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, chip, repeat, start, until, untilEqual } from "./support/daemon.js";

const WHITE = { startup: [{ effect: "solid", params: { color: "white" } }] };

async function assertLawful(daemon) {
  for (const seen of (await daemon.call("sim.get")).chips) assert.equal(seen.breaches, 0, seen.last_breach);
}

test("info.get tells where each LED is and how it is wired", async (t) => {
  const map = [{ line: 1, sinks: [5, 4, 3] }, null, { line: 0, sink: 7 }];
  const daemon = await start(t, { chips: [chip("lp5862rsmr", { map, x: 1 })] });
  const info = await daemon.call("info.get");
  assert.deepEqual([info.width, info.height, info.fps, info.simulated], [4, 1, 120, true]);
  assert.deepEqual([info.chips[0].model, info.chips[0].mode, info.chips[0].width], ["LP5862", 3, 3]);
  assert.deepEqual(info.pixels, [
    { index: 1, x: 1, y: 0, chip: "a", line: 1, sinks: { red: 5, green: 4, blue: 3 } },
    { index: 3, x: 3, y: 0, chip: "a", line: 0, sinks: { mono: 7 } },
  ]);
});

test("chip.set is in force when it answers, and null goes back to the configuration", async (t) => {
  const daemon = await start(t, { ...WHITE, chips: [chip("LP5861", { red_ma: 3 })] });
  const events = await daemon.connect("/rpc");
  events.send(JSON.stringify({ jsonrpc: "2.0", id: 1, method: "events.subscribe" }));
  await events.next();
  await daemon.call("chip.set", { current_ma: 5, red_ma: 0, global_pwm_percent: 20, dots_off: [1], down_deghost: "strong" });
  const { fields, dots, raw } = await daemon.call("chip.registers", { name: "a" });
  assert.deepEqual([fields.Maximum_Current, fields.Global_bri, fields.Down_Deghost], [1, 51, 3]);
  assert.deepEqual([dots[0].peak_ma, dots[1].on], [5, false]);
  assert.equal(raw[0].hex, "010e0000c333ffffff7f7f7f");
  await daemon.untilShown([13107, 0, ...repeat([13107], 16)]);
  await until(() => events.inbox.some((e) => e.method === "chip.tuning" && e.params.tuning.current_ma === 5));

  const { tuning } = await daemon.call("chip.set", { current_ma: null, red_ma: null, dots_off: null });
  assert.deepEqual([tuning.current_ma, tuning.red_ma, tuning.dots_off, tuning.global_pwm_percent], [15, 3, [], 20]);
  assert.deepEqual((await daemon.call("chip.set", tuning)).tuning, tuning);
  await assertLawful(daemon);
});

test("a wrong chip.set changes nothing, and never opens a file", async (t) => {
  const daemon = await start(t);
  const before = await daemon.call("chip.get");
  const wrong = [
    [{ global_pwm_percent: 1, current_ma: 15.1 }, /current_ma: 15.1 is not allowed.*max_current_ma, 15/],
    [{ blue_ma: 20 }, /blue_ma: 20/],
    [{ max_current_ma: 50 }, /unknown key "max_current_ma"/],
    [{ name: "z" }, /no chip "z"; give a/],
    [{ dither: true }, /dithering is for "bits": 8/],
    [{ dots_off: [18] }, /dots_off\[0\]: 18 is not allowed/],
    [{ dot_current_percent: "dots.csv" }, /"dots.csv" is not allowed; give a number/],
  ];
  for (const [params, message] of wrong) assert.match((await daemon.refusal("chip.set", params)).message, message);
  assert.deepEqual(await daemon.call("chip.get"), before);
  const page = readFileSync(join(ROOT, "docs/configuration.md"), "utf8");
  for (const { name } of before.params) assert.ok(page.includes(`\`${name}\``), name);
});

test("chip.test names the broken LEDs of every chip within the limit, and the picture comes back", async (t) => {
  const chips = [chip("LP5862"), chip("LP5861", { name: "b", i2c: "/dev/i2c-1" })];
  const daemon = await start(t, { chips, power_limit_ma: 10, startup: [{ effect: "solid", params: { color: "#000010" } }] });
  const picture = await until(async () => (await daemon.shown())[2] && daemon.shown());
  await daemon.call("sim.fault", { name: "a", fault: "open", line: 1, sink: 4 });
  await daemon.call("sim.fault", { name: "b", fault: "short", line: 0, sink: 17 });
  const [all, one] = await Promise.all([daemon.call("chip.test"), daemon.call("chip.test", { name: "b" })]);
  assert.deepEqual(all.faults, [
    { chip: "a", line: 1, sink: 4, kind: "open", pixel: 13, color: "green" },
    { chip: "b", line: 0, sink: 17, kind: "short", pixel: 11, color: "blue" },
  ]);
  assert.deepEqual(one.faults, [all.faults[1]]);
  await daemon.untilShown(picture);
  assert.ok((await daemon.call("sim.get")).peak_current_ma <= 10);
  await assertLawful(daemon);
});

test("chips that cannot be read refuse chip.test and chip.registers", async (t) => {
  const daemon = await start(t, { readback: false });
  for (const method of ["chip.test", "chip.registers"])
    assert.match((await daemon.refusal(method)).message, /"readback": false/);
});

test("status.get and /metrics tell of the power limit and of faults", async (t) => {
  const name = 'a"\\\nb';
  const daemon = await start(t, { ...WHITE, power_limit_ma: 100, chips: [chip("LP5861", { name })] });
  await daemon.call("sim.fault", { fault: "open", sink: 3 });
  await untilEqual(async () => (await daemon.call("status.get")).chips[0].faults.length, 1);
  const { power } = await daemon.call("status.get");
  assert.ok(power.limited && power.estimated_ma > 99.9 && power.estimated_ma <= 100, JSON.stringify(power));
  const metrics = await (await daemon.fetch("/metrics")).text();
  assert.ok(metrics.includes('\nlp586xd_chip_led_faults{chip="a\\"\\\\\\nb"} 1\n'), metrics);
  assert.match(metrics, /^lp586xd_current_amperes 0\.0999/m);
  const shown = metrics.match(/^lp586xd_frames_shown_total (\d+)$/m)[1];
  assert.ok(shown > 0 && metrics.includes(`lp586xd_vsync_lateness_seconds_bucket{le="+Inf"} ${shown}\n`));
  await daemon.call("sim.fault", { fault: "mend" });
  await untilEqual(async () => (await daemon.call("status.get")).chips[0].faults, []);
  assert.equal(daemon.log.match(/line 0, sink 3 \(pixel 1\) is open/g).length, 1);
});

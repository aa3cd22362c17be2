// The code that real boards run: spidev, i2c-dev and libgpiod, with their ioctls answered by the simulator.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { LINEAR, chip, freePort, noise, rgb16, run, scratch, start, untilEqual } from "./support/daemon.js";
import { devices } from "./support/devices.js";

const SPI = chip("LP5861");
const I2C = chip("LP5860", { name: "b", i2c: "/dev/i2c-1", address: "0x48", y: 1 });

async function runOn(board, config, ...args) {
  const folder = scratch();
  writeFileSync(join(folder, "config.json"), JSON.stringify({ listen: `127.0.0.1:${await freePort()}`, ...config }));
  const env = { ...process.env, ...board.env };
  return run(["--config", join(folder, "config.json"), "--state-dir", folder, ...args], { env });
}

const LINES = {
  "by name": [{ line: "GPIO17" }, { line: "GPIO27" }],
  "by path and number": [{ chip: "/dev/gpiochip2", line: 17 }, { chip: "gpiochip2", line: "27" }],
  "by label": [{ chip: "test-gpio", line: 17 }, { chip: "test-gpio", line: "GPIO27" }],
};

for (const [how, [vsync, enable]] of Object.entries(LINES)) {
  test(`16 bits reach chips on SPI and I2C, with GPIO lines ${how}, and the exit is dark`, async (t) => {
    const board = devices([SPI, I2C]);
    const daemon = await start(t, { vsync, enable, chips: [SPI, I2C] }, board.options);
    const frame = noise(18 + 198);
    (await daemon.connect(`/frames?${LINEAR}&timeout_ms=0`)).send(rgb16(frame));
    await untilEqual(() => [...board.shown(0, 18), ...board.shown(1, 198)], frame);
    await daemon.untilShown(frame);
    assert.equal((await daemon.call("info.get")).simulated, false);
    assert.equal((await daemon.refusal("sim.get")).code, -32601);
    assert.equal(await daemon.stop(), 0, daemon.log);
    assert.deepEqual([board.registers(0)[0], board.registers(1)[0], board.breaches()], [0, 0, 0]);
  });
}

const ADAPTERS = { "caps messages at 32 bytes": "32 2 0", "knows only SMBus": `0 0 ${0x0c180000}` };

for (const [what, adapter] of Object.entries(ADAPTERS)) {
  test(`an I2C adapter that ${what} carries frames and read-backs`, async (t) => {
    const board = devices([I2C], { adapter });
    const daemon = await start(t, { chips: [{ ...I2C, y: 0 }] }, board.options);
    (await daemon.connect(`/frames?${LINEAR}&timeout_ms=0`)).send(rgb16(noise(198)));
    await untilEqual(() => board.shown(0, 198), noise(198));
    assert.deepEqual((await daemon.call("chip.registers")).dots.map((dot) => dot.pwm), noise(198));
    assert.equal(await daemon.stop("SIGINT"), 0, daemon.log);
    assert.deepEqual([board.registers(0)[0], board.breaches()], [0, 0]);
  });
}

test("a chip that is missing at start is reported once, and the other is served", async (t) => {
  const board = devices([SPI, { ...I2C, state: "missing" }]);
  const daemon = await start(t, { chips: [SPI, I2C] }, board.options);
  assert.deepEqual((await daemon.call("status.get")).chips.map((each) => each.state === "offline"), [false, true]);
  await untilEqual(async () => (await daemon.call("status.get")).chips[1].errors > 4, true);
  assert.equal(daemon.log.match(/chip "b" is offline: it does not acknowledge/g).length, 1);
});

test("an I2C bus that is far slower than assumed still gets whole frames", async (t) => {
  const board = devices([{ ...I2C, state: "slow" }]);
  const daemon = await start(t, { chips: [{ ...I2C, y: 0 }] }, board.options);
  (await daemon.connect(`/frames?${LINEAR}&timeout_ms=0`)).send(rgb16(noise(198)));
  await untilEqual(() => board.shown(0, 198), noise(198));
});

const FAILURES = [
  ["a missing SPI node", [I2C], { chips: [SPI] }, /chip "a": \/dev\/spidev0.0 does not exist.*dtparam=spi=on/],
  ["a missing I2C node", [SPI], { chips: [I2C] }, /\/dev\/i2c-1 does not exist.*modprobe i2c-dev/],
  ["a denied node", [{ ...SPI, state: "denied" }], { chips: [SPI] }, /permission denied.*group/],
  ["a kernel driver", [{ ...I2C, state: "owned" }], { chips: [I2C] }, /kernel driver owns address 0x48.*Unbind/],
  ["an unknown line", [SPI], { chips: [SPI], vsync: { line: "GPIO99" } }, /vsync: .*"GPIO99".*gpioinfo/],
  ["a busy line", [SPI], { chips: [SPI], enable: { line: "GPIO5" } }, /enable: line 5 of \/dev\/gpiochip2 is in use/],
  ["a line too high", [SPI], { chips: [SPI], vsync: { chip: "pmic", line: 32 } }, /no line 32.*0 to 31/],
  ["a missing GPIO chip", [SPI], { chips: [SPI], vsync: { chip: "gpiochip1", line: 1 } }, /does not exist.*gpiodetect/],
];

for (const [what, present, config, message] of FAILURES) {
  test(`${what} says what to do, and exits 1`, async () => {
    const result = await runOn(devices(present), config);
    assert.match(result.stderr, message);
    assert.equal(result.status, 1);
    assert.equal(result.stderr.trim().split("\n").length, 1, result.stderr);
  });
}

test("--check touches no device, and --blank puts lit chips in standby", async () => {
  const board = devices([{ ...SPI, state: "on" }, { ...I2C, state: "on" }]);
  assert.equal((await runOn(board, { chips: [SPI, I2C] }, "--check")).status, 0);
  assert.deepEqual([board.registers(0)[0], board.registers(1)[0]], [1, 1]);
  assert.equal((await runOn(board, { chips: [SPI, I2C] }, "--blank")).status, 0);
  assert.deepEqual([board.registers(0)[0], board.registers(1)[0], board.breaches()], [0, 0, 0]);
});

test("--probe prints a configuration that checks, and leaves Chip_EN as it was", () => {
  const board = devices([{ ...SPI, state: "on" }, I2C, { ...SPI, spi: "/dev/spidev0.1", state: "missing" }]);
  const probe = (device) => run(["--probe", device], { env: { ...process.env, ...board.env } });
  for (const [device, found] of [["/dev/spidev0.0", /on \/dev\/spidev0.0,/], ["/dev/i2c-1", /at 0x48/]]) {
    const path = join(scratch(), "probed.json");
    writeFileSync(path, probe(device).stdout);
    assert.deepEqual([board.registers(0)[0], board.registers(1)[0], board.breaches()], [1, 0, 0]);
    assert.match(run(["--check", "--config", path]).stdout, found);
  }
  const nothing = probe("/dev/spidev0.1");
  assert.match(nothing.stderr, /no LP586x answers/);
  assert.deepEqual([nothing.status, nothing.stdout], [1, ""]);
});

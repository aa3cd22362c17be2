import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, chip, repeat, run, scratch, start, until } from "./support/daemon.js";

function check(content, files = {}) {
  const folder = scratch();
  const text = typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 1);
  for (const [name, data] of Object.entries({ ...files, "leds.json": text })) writeFileSync(join(folder, name), data);
  return run(["--check", "--config", join(folder, "leds.json")]);
}

const onI2c = (more) => chip("LP5862", { i2c: "/dev/i2c-1", ...more });
const one = (more, top = {}) => ({ ...top, chips: [chip("LP5866", more)] });

test("--check tells what a configuration comes to", () => {
  const { status, stdout } = check({
    fps: 200,
    vsync: { line: "GPIO17" },
    chips: [chip("LP5866", { max_current_ma: 45 }), onI2c({ name: "b", i2c_hz: 100000, order: "mono" })],
  });
  assert.equal(status, 0);
  assert.match(stdout, /canvas: 24x6 pixels, 72 of them fitted/);
  // 45 of 50 mA is CC 114. 72 bytes and their addressing are 668 bits, at 100 kHz.
  assert.match(stdout, /44\.88 mA peak a dot \(Maximum_Current 50 mA, CC 114, 114, 114\); 807\.9 mA at full white/);
  assert.match(stdout, /\/dev\/i2c-1 at 100 kHz: 6\.7 ms a full frame, 134% load/);
  assert.match(stdout, /the highest with every dot changing is 145 fps/);
  assert.match(stdout, /note: chip "a": 45 mA needs a VCC of 3\.3 V/);
  assert.match(stdout, /note: 200 fps is above the 120/);
  assert.match(stdout, /note: the buses carry only 145/);
});

test("a configuration as people save it gives the same as a clean one", () => {
  const clean = check({ fps: 60, chips: [onI2c({ model: "LP5866", address: "0x44", order: "GRB" })] });
  const typed = `// my board\r\n{"fps": "60", /* the ring */ "chips": [{"name": "a", "model": "lp5866rkpr",\r
    "i2c": "/dev/i2c-1", "address": 68, "order": "grb", "max_current_ma": "15",},],}\r\n`;
  const utf16 = Buffer.from(`\ufeff${typed}`, "utf16le");
  assert.equal(clean.status, 0);
  for (const saved of [typed, `\ufeff${typed}`, utf16, Buffer.from(utf16).swap16()])
    assert.equal(check(saved).stdout, clean.stdout);
});

const WRONG = [
  ['{"chips": [\n  {"name" "a"}]}', /line 2, column 11/],
  ['{"fps": 1,\n "fps": 2}', /line 2.*"fps"/],
  [{}, /"chips" is missing/],
  [one({}, { fsp: 60 }), /line 2.*unknown key "fsp"; did you mean "fps"/],
  [one({}, { fps: 1001 }), /fps: 1001 is not allowed.* 1 to 1000/],
  [one({ max_curent_ma: 1 }), /chips\[0\]: unknown key "max_curent_ma"; did you mean "max_current_ma"/],
  [one({ max_current_ma: 60 }), /line 7.*chips\[0\]\.max_current_ma: 60 is not allowed; an LP5866 reaches .* 50 mA/],
  [one({ model: "LP5866T", max_current_ma: 125 }), /125 is not allowed; an LP5866T reaches .* 100 mA/],
  [one({ model: "LP5862T" }), /chips\[0\]\.model: "LP5862T" is not a known model; give LP5860, /],
  [one({ current_ma: 16 }), /current_ma: 16 is not allowed.*max_current_ma, 15/],
  [one({ lines: 7 }), /lines: 7 is not allowed; an LP5866 has lines from 1 to 6/],
  [one({ bits: 16 }), /bits: 16 is not allowed without "vsync"/],
  [one({ spi_hz: 16000000 }), /spi_hz: 16000000 is not allowed.*12000000 Hz/],
  [one({ i2c: "/dev/i2c-1", spi: "/dev/spidev0.0" }), /not both/],
  [one({ address: 64 }), /address: 64 is not allowed for a chip on SPI/],
  [one({}, { vsync: { line: 17 } }), /vsync\.line: 17 needs a "chip"/],
  [{ chips: [onI2c({ address: "0x88" })] }, /address: "0x88" is an 8-bit address; give the 7-bit one, "0x44"/],
  [{ chips: [onI2c({ address: 44 })] }, /address: 44 is not allowed; give "0x40", "0x44"/],
  [{ chips: [onI2c(), onI2c({ name: "b", address: 64 })] }, /chips\[1\]\.address: 0x40 .* taken by the chip "a"/],
  [{ chips: [chip("LP5861"), chip("LP5861", { name: "b" })] }, /chips\[1\]\.spi: .* taken by the chip "a"/],
  [{ chips: [chip("LP5861"), onI2c()] }, /chips\[1\]\.name: "a" is taken/],
  [{ chips: [chip("LP5861"), onI2c({ name: "b", x: 5 })] }, /chips\[1\]: "b" \(6x2 at x 5, y 0\) overlaps "a"/],
  [one({ x: 60000, y: 60000 }), /the limit is 65536 pixels/],
  [one({}, { canvas: { width: 12, height: 6, x: 7 } }), /canvas: .* do not fit in 12x6/],
  [one({ ring: 37 }), /ring: 37 is not allowed.* 3 to 36/],
  [one({ map: [0, 36] }), /map\[1\]: 36 is not allowed; give an LED from 0 to 35/],
  [one({ map: [{ line: 0, sink: 1 }, { line: 0, sinks: [0, 1, 2] }] }), /map\[1\]\.sinks: line 0, sink 1 is used twice/],
  [one({ map: "absent.json" }), /chips\[0\]\.map: .*absent\.json: No such file/],
  [one({ group1_dots: [3], group2_dots: [{ line: 0 }] }), /group2_dots: line 0, sink 3 is in group 1 too/],
  [one({ dot_current_percent: [1, 2] }), /dot_current_percent: a list of 2 is not allowed; give 108/],
  [one({}, { startup: [{ effect: "plasm" }] }), /startup\[0\]\.effect: .*plasma/],
  [one({}, { zones: { wan: { pixels: [36] } } }), /zones\.wan.*36/],
];

test("a wrong configuration exits 2 with the file, the place, the value and what is allowed", () => {
  for (const [content, message] of WRONG) {
    const { status, stderr, stdout } = check(content);
    assert.match(stderr, message);
    assert.match(stderr, /leds\.json.*line \d+, column \d+/);
    assert.deepEqual([status, stdout], [2, ""]);
  }
});

test("a wrong command line exits 2", () => {
  for (const args of [["--nope"], ["file.json"], ["--demo", "--config", "x"], ["--demo", "--listen", "nowhere:x"]])
    assert.equal(run(args).status, 2, args.join(" "));
  assert.match(run(["--help"]).stdout, /--simulate/);
  assert.match(run(["--version"]).stdout, /^lp586xd \d+\.\d+\.\d+\n$/);
});

test("maps and calibration sheets are found beside the configuration, in any encoding", () => {
  const files = {
    "ledmap.json": '\ufeff{"width":2,"height":2,"map":[0,1,-1,2]}',
    "dots.csv": Buffer.from(`\ufeff${Array(18).fill("20,0").join(";")}\r\n`, "utf16le"),
    "wrong.json": '{"map":\n[0,"x"]}',
  };
  const { stdout } = check({ chips: [chip("LP5861", { map: "ledmap.json", dot_current_percent: "dots.csv" })] }, files);
  assert.match(stdout, /2x2 pixels, 3 of them fitted[^]*3 mA peak a dot.*27 mA at full white/);
  assert.match(check(one({ map: "wrong.json" }), files).stderr, /wrong\.json.*line 2, column 4.*map\[1\]: "x"/);
});

test("the examples in the configuration reference check, and it names every key", () => {
  const page = readFileSync(join(ROOT, "docs/configuration.md"), "utf8");
  const examples = [...page.matchAll(/```json\n([^]*?)```/g)].map((match) => match[1]);
  assert.ok(examples.length > 0);
  for (const example of examples) assert.equal(check(example).stderr, "");

  const source = ["config", "chip_json"].map((name) => readFileSync(join(ROOT, `daemon/config/${name}.c`), "utf8"));
  const keys = [...source.join().matchAll(/(?:PARAM\(struct \w+, |\{OUTPUT\()(\w+), PARAM_(?!INCLUDE)/g)];
  assert.ok(keys.length > 30);
  for (const [, key] of keys) assert.ok(page.includes(`\`${key}\``), key);
});

async function reload(daemon, config) {
  const from = daemon.log.length;
  daemon.configure(config);
  daemon.process.kill("SIGHUP");
  return until(() => daemon.log.slice(from).match(/reload.*\n/)?.[0]);
}

test("a reload applies what it can, names what it cannot, and keeps the old after a bad one", async (t) => {
  const daemon = await start(t, { startup: [{ effect: "solid", params: { color: "white" } }] });
  await daemon.untilShown(repeat([65535], 18));
  const next = { fps: 50, power_limit_ma: 45, zones: { wan: { pixels: [2] } }, chips: [chip("LP5861", { max_current_ma: 5 })] };
  assert.equal(await reload(daemon, next), "reloaded\n");
  await until(async () => Math.abs((await daemon.call("sim.get")).chips[0].current_ma - 45) < 0.01);
  assert.equal((await daemon.call("chip.registers")).maximum_current_ma, 5);
  assert.match((await daemon.refusal("chip.set", { current_ma: 6 })).message, /max_current_ma, 5/);
  await daemon.call("layer.set", { name: "wan", zone: "wan", effect: "solid" });

  assert.match(await reload(daemon, { ...next, fps: 0 }), /old configuration stays.*fps: 0 is not allowed/);
  assert.equal((await daemon.call("info.get")).fps, 50);
  const named = await reload(daemon, { ...next, fps: 70, clock: "realtime", chips: [chip("LP5862")] });
  assert.match(named, /need a restart: clock, the canvas, the model, bus or wiring of chip "a"/);
  const info = await daemon.call("info.get");
  assert.deepEqual([info.fps, info.height], [70, 1]);
});

// The commands of lp586xctl that set and show things, against six simulated pixels.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { BLUE, ctlFor, file, GREEN, OFF, RED, WHITE } from "./support/ctl.js";
import { chip, repeat, ROOT, start, until } from "./support/daemon.js";

async function setUp(t, config) {
  const daemon = await start(t, { zones: { wan: { pixels: [0, 1] } }, ...config });
  return { daemon, ctl: ctlFor(daemon), layer: (name = "main") => daemon.call("layer.get", { name }) };
}

test("set, pixels, move, explain and clear change the LEDs", async (t) => {
  const { daemon, ctl, layer } = await setUp(t);
  assert.equal(await ctl("set solid color=blue"), "");
  await ctl("--name alert set solid --zone wan color=red --ttl=1h30m -p -5 --fade-out 1.5s --pinned");
  const alert = await layer("alert");
  assert.deepEqual([alert.priority, alert.fade_out_ms, alert.pinned], [-5, 1500, true]);
  assert.ok(alert.ttl_ms > 5_300_000 && alert.ttl_ms <= 5_400_000);
  await daemon.untilShown(repeat(BLUE, 6));
  await ctl("move alert above main");
  await daemon.untilShown([RED, RED, repeat(BLUE, 4)].flat());
  assert.match(await ctl("layers"), /^NAME .*\nalert +solid +wan +0 +100% +normal +1h\d\dm .*\nmain +solid +- /);
  assert.match(await ctl("layers alert"), /^pinned +yes$/m);
  assert.match(await ctl("explain 1 0"), /is #ff0000[^]*^main +#0000ff .* yes /m);
  await ctl("set -n alert color=[0,255,0] --zone null --blend add --pinned=false");
  await daemon.untilShown(repeat([0, 65535, 65535], 6));
  await ctl("clear alert");
  await ctl("pixels white null [255,0,0] --zone [5,4,3] --name dots");
  await daemon.untilShown([repeat(BLUE, 3), RED, BLUE, WHITE].flat());
  await ctl("clear --all");
  await daemon.untilShown(repeat(OFF, 6));
  assert.equal(await ctl("clear"), "Nothing to clear.\n");
});

test("on, off and brightness", async (t) => {
  const { daemon, ctl } = await setUp(t);
  await ctl("set solid color=white");
  await ctl("brightness 50%");
  // L* = 50 is ((50 + 16) / 116) ^ 3 of the light.
  const half = repeat(Math.round(65535 * (66 / 116) ** 3), 18);
  await daemon.untilShown(half);
  await ctl("off --fade 20ms");
  await daemon.untilShown(repeat(OFF, 6));
  assert.equal(await ctl("brightness"), "50%\n");
  assert.deepEqual(await ctl.json("on"), { on: true, brightness: 0.5 });
  await daemon.untilShown(half);
});

test("text stays text, whatever it looks like", async (t) => {
  const { ctl, layer } = await setUp(t);
  for (const text of ["007", "1e3", "true", "null", "[1]", "{oops", '"quoted"', "a=b", "-5", "é ♥"]) {
    await ctl(["set", "text", `text=${text}`]);
    assert.equal((await layer()).params.text, text);
  }
  await ctl("set text=[2]");
  assert.equal((await layer()).params.text, "[2]");
  await ctl("text --name 42 -- --x=[3] color=[255,0,0]");
  const { text, color } = (await layer("42")).params;
  assert.deepEqual([text, color], ["--x=[3]", "#ff0000"]);
  await ctl("set text:=null");
  assert.equal((await layer()).params.text, "Hello, world");
});

test("every effect's parameters survive the form in which the panel copies them", async (t) => {
  const { daemon, ctl, layer } = await setUp(t);
  const { effects } = await daemon.call("effects.list");
  const stops = { effect: "gradient", params: { palette: ["red", "#00ff80", "blue"] } };
  const text = (value) => (typeof value === "string" ? value : JSON.stringify(value));
  for (const settings of [...effects.map(({ name }) => ({ effect: name })), stops]) {
    const { effect, params, zone } = await daemon.call("layer.set", { ...settings, zone: { x: 1, width: 3 } });
    const pairs = Object.entries(params).flatMap(([key, value]) => (value === null ? [] : `${key}=${text(value)}`));
    await ctl(["set", effect, ...pairs, "--name", "copy", "--zone", text(zone), "--opacity", "0.25"]);
    const copy = await layer("copy");
    assert.deepEqual([copy.params, copy.zone, copy.opacity], [params, zone, 0.25]);
  }
});

test("status, info and the lists are tables, or JSON", async (t) => {
  const side = chip("LP5862", { name: "側面", i2c: "/dev/i2c-1", address: "0x44" });
  const { daemon, ctl } = await setUp(t, { chips: [chip("LP5861"), side], power_limit_ma: 500 });
  assert.match(await ctl("status"), /^Daemon +healthy[^]*of 500 mA[^]*^CHIP {2}STATE.*\na {5}\w.*\n側面 {2}\w/m);
  assert.match(await ctl("info"), /Canvas +12x2, 18 pixels[^]*LP5862 +\/dev\/i2c-1 0x44 .* 6x2 at 6,0/);
  assert.deepEqual(await ctl.json("info"), await daemon.call("info.get"));
  assert.match(await ctl("zones"), /^wan +pixels +2x1 +2$/m);
  assert.match(await ctl("effects"), /^breathe +status +A colour/m);
  assert.match(await ctl("effects breathe"), /^period_s +0.1 to 3600 s +4 /m);
  assert.equal((await ctl.json("effects breathe")).name, "breathe");
  await ctl.fails(1, "effects breath", /did you mean breathe\?/);
  assert.match(await ctl("palettes"), /^grayscale +#000000 .* #ffffff$/m);
  assert.match(await ctl("methods"), /^layer\.set +\w/m);
});

test("presets, playlists and the schedule", async (t) => {
  const { daemon, ctl } = await setUp(t);
  await ctl("set solid color=lime");
  await ctl("preset save day --brightness 100%");
  await ctl("set color=red");
  await ctl("preset save a=b");
  await ctl("preset load day --fade 10ms");
  await daemon.untilShown(repeat(GREEN, 6));
  assert.match(await ctl("presets"), /^a=b +- +solid\nday +yes +100% +solid$/m);
  const exported = await ctl("preset export a=b");
  await ctl("preset delete a=b");
  await ctl.fails(1, "preset load a=b", /a=b/);
  await ctl("preset import -", exported);
  await ctl(["preset", "import", file("saved.json", Buffer.from(`\ufeff// mine\r\n${exported}`, "utf16le")), "copy"]);
  await ctl.fails(2, "preset import -", /not a preset/, '{"name": "day"}');

  await ctl("playlist save shop a=b=1h copy=90s --fade 10ms --once");
  const [shop] = (await daemon.call("playlists.list")).playlists;
  assert.deepEqual([shop.repeat, shop.entries[1]], [false, { preset: "copy", duration_ms: 90_000, fade_ms: 10 }]);
  await ctl("playlist play shop");
  await daemon.untilShown(repeat(RED, 6));
  assert.match(await ctl("playlist list"), /shop +no +a=b=1h copy=1m30s\n\nPlaying shop: entry 1/);
  assert.deepEqual(await ctl.json("playlist stop"), { stopped: true });
  await ctl("playlist delete shop");
  assert.equal(await ctl("playlists"), "No playlists.\n");

  await ctl("schedule set -", '[{"time": "22:30", "days": ["sat", "sun"], "brightness": 0.1},]');
  await ctl("schedule set -", await ctl("schedule list --json"));
  assert.match(await ctl("schedule"), /^22:30\S* +sat, sun +- +10% /m);
  await ctl("schedule clear");
  assert.deepEqual((await daemon.call("schedule.get")).entries, []);
});

test("images are uploaded, shown, exported and deleted", async (t) => {
  const { daemon, ctl } = await setUp(t);
  const png = file("a+b c.png", "");
  await ctl.fails(2, ["image", png], /is empty/);
  await ctl.bash('ffmpeg -v error -y -f rawvideo -pix_fmt rgb24 -s 2x1 -i "$2" "$1"', png, file("raw", Buffer.from([255, 0, 0, 0, 0, 255])));
  await ctl(["image", png, "--zone", "wan"]);
  await daemon.untilShown([RED, BLUE, repeat(OFF, 4)].flat());
  await ctl(["image", "show", "a+b c", "--zone", "[5, 4]"]);
  await daemon.untilShown([repeat(OFF, 4), BLUE, RED].flat());
  assert.match(await ctl("images"), /^a\+b c +image\/png +2x1 +1 /m);

  // Noise does not compress, so this takes many reads and writes.
  const large = file("large.png", "");
  await ctl.bash('ffmpeg -v error -y -f lavfi -i color=gray:512x512,noise=alls=100 -frames:v 1 "$1"', large);
  assert.equal((await ctl.json("image upload - a/100%", readFileSync(large))).name, "a/100%");
  await ctl.bash('lp586xctl image export a/100% | cmp - "$1"', large);
  await ctl("image delete a/100%");
  await ctl.fails(1, "image export a/100%", /100%/);
  await ctl.fails(1, "image show a/100%", /no image/);
  await ctl.fails(2, "image export ../metrics", /cannot name an image/);
  await ctl.fails(1, "image upload - bad", /PNG/, "not an image");
  await ctl.fails(2, ["image", file("huge.png", Buffer.alloc(4 * 1024 * 1024 + 1))], /huge\.png/);
});

test("test tells a good board from bad LEDs and from a missing chip", async (t) => {
  const { daemon, ctl } = await setUp(t);
  assert.match(await ctl("test"), /^Passed/);
  await ctl("call sim.fault fault=open line=0 sink=4");
  assert.match(await ctl.fails(5, "test a", /found 1 fault\n/), /^a +0 +4 +1 +green +open$/m);
  assert.equal(JSON.parse(await ctl.fails(5, "test --json", /1 fault/)).faults[0].sink, 4);
  assert.match(await ctl("status"), /green +open/);
  await ctl("set solid");
  await daemon.call("sim.fault", { fault: "unplug" });
  await until(async () => !(await daemon.call("status.get")).healthy);
  assert.equal(await ctl.fails(1, "test", /offline/), "");
  assert.match(await ctl.fails(5, "status", /a is offline: \w/), /NOT HEALTHY/);
});

test("tune reaches the registers", async (t) => {
  const { daemon, ctl } = await setUp(t);
  await ctl("set solid color=red");
  await daemon.untilShown(repeat(RED, 6));
  assert.match(await ctl("registers --raw"), /^ {2}200 {2}ff ff 00 00 00 00 ff ff /m);
  await ctl("tune a pwm_frequency_khz=62.5 dot_current_percent=20");
  assert.match(await ctl("registers a"), /^PWM_Fre +1$/m);
  assert.match(await ctl("registers --dots"), /^0 +3 +yes +\d +51 +[\d.]+ +65535 +no +no$/m);
  assert.match(await ctl("tune"), /^dot_current_percent +20 /m);
  await ctl("tune pwm_frequency_khz=null");
  assert.match(await ctl("registers"), /^PWM_Fre +0$/m);
});

test("call takes JSON, a file or words, and keeps every digit", async (t) => {
  const { daemon, ctl } = await setUp(t, { clock: "realtime" });
  const start_us = (Date.now() - 1000) * 1000 + 1;
  const params = JSON.stringify({ effect: "solid", params: { color: "red" }, start_us });
  await ctl(["call", "layer.set", JSON.stringify({ effect: "wave", name: "w", priority: -1, start_us })]);
  assert.match(await ctl("call layer.get name=w"), new RegExp(`^ {2}"start_us": ${start_us},$`, "m"));
  await ctl("call layer.set -", params);
  await daemon.untilShown(repeat(RED, 6));
  await ctl(["call", "output.set", `@${file("off.json", '{"on": false}')}`]);
  await daemon.untilShown(repeat(OFF, 6));
  await ctl.fails(1, "call no.such", /no\.such/);
  await ctl.fails(2, "call layer.set {oops", /line 1, column 2/);
});

test("no control character in a name reaches the terminal", async (t) => {
  const name = "x\x1b]0;hi\x07\x9b2J\x7f\n";
  const { daemon, ctl } = await setUp(t, { zones: { [name]: { pixels: [0] } } });
  const events = ctl.start("events presets.changed --count 1");
  await ctl(["set", "text", `text=${name}`, "--name", name, "--zone", name]);
  await until(async () => (await daemon.call("preset.save", { name })) && events.out);
  await ctl(["playlist", "save", name, `${name}=1h`]);
  await ctl(["playlist", "play", name]);
  const commands = ["layers", ["layers", name], "explain 0", "zones", "presets", "playlists", "call layers.list"];
  const outputs = await Promise.all(commands.map((words) => ctl(words)));
  outputs.push((await events.done).out, (await ctl.start(["preset", "load", `${name}!`]).done).err);
  for (const output of outputs) {
    assert.match(output, /x\\(x1b|u001b)\]0;hi/);
    assert.doesNotMatch(output.replaceAll("\n", ""), /\p{Cc}/u);
  }
  assert.equal((await ctl.json("layers")).layers[0].name, name);
});

test("a wrong command line exits with 2 and says what is wrong; a refusal exits with 1", async (t) => {
  const { daemon, ctl } = await setUp(t);
  await ctl.fails(2, [], /give a command/);
  await ctl.fails(2, "stauts", /did you mean status\?/);
  await ctl.fails(2, "preset night", /one of these after it: list, save/);
  await ctl.fails(2, "preset load", /usage is lp586xctl preset load PRESET/);
  await ctl.fails(2, "on now", /too many/);
  await ctl.fails(2, "off --zone wan", /off does not take --zone/);
  await ctl.fails(2, "set solid --ttl 30", /--ttl: "30" is not a duration/);
  await ctl.fails(2, "set solid --zone", /needs a value/);
  await ctl.fails(2, "set solid red", /not KEY=VALUE/);
  await ctl.fails(2, "text two words", /in quotes/);
  await ctl.fails(2, "brightness 50", /0% to 100%/);
  await ctl.fails(2, "status --token secret", /--token-file/);
  await ctl.fails(1, "set solid color=rde", /"rde" is not a colour/);
  assert.deepEqual((await daemon.call("layers.list")).layers, []);
  assert.equal(await ctl.bash("lp586xctl effects 2>&1 >/dev/full || echo $?"), "lp586xctl: cannot write the output: No space left on device\n2\n");
});

test("every command and option is in its help, the manual and the man page", async () => {
  const ctl = ctlFor("/nonexistent/socket");
  const help = await ctl("--help");
  const commands = [...help.split("Options")[0].matchAll(/^ {2}(\w+(?: \w+)?) {2}/gm)].map((match) => match[1]);
  assert.ok(commands.includes("preset load") && commands.includes("events"));
  const helps = await Promise.all(commands.map((command) => ctl(`${command} --help`)));
  helps.forEach((text, i) => assert.ok(text.startsWith(`Usage: lp586xctl ${commands[i]}`), text));
  const options = new Set([help, ...helps].join("").match(/(?<=^ {2}(?:-\w,| {3}) )--[a-z-]+/gm));
  const manual = readFileSync(join(ROOT, "docs/lp586xctl.md"), "utf8");
  const page = readFileSync(join(ROOT, "man/lp586xctl.1"), "utf8").replaceAll("\\-", "-");
  for (const command of commands) assert.ok(manual.includes(`\`${command}`), command);
  for (const word of [...commands, ...options]) assert.ok(manual.includes(word) && page.includes(word), word);
  assert.match(await ctl("--version"), /^lp586xctl \d+\.\d+\.\d+\n$/);
});

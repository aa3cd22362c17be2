// The commands of lp586xctl that stay connected: stream, watch and events.
import assert from "node:assert/strict";
import { test } from "node:test";
import { BLUE, CTL, ctlFor, file, GREEN, OFF, RED } from "./support/ctl.js";
import { chip, noise, repeat, rgb16, start, until } from "./support/daemon.js";

const rgb8 = (values) => Buffer.from(values.map((value) => value >> 8));

test("ffmpeg pipes a video in, and its frames reach the chip", async (t) => {
  const daemon = await start(t, { chips: [chip("LP5866")] });
  const ctl = ctlFor(daemon);
  const video = file("video.mkv", "");
  const frames = [noise(108, 1), noise(108, 2), noise(108, 3)];
  const last = [repeat(RED, 18), repeat(BLUE, 18)].flat();
  await ctl.bash('ffmpeg -v error -y -f rawvideo -pix_fmt rgb24 -s 6x6 -r 30 -i "$1" -c:v png "$2"', file("raw", rgb8([...frames, last].flat())), video);
  const decode = 'ffmpeg -v error -nostdin -re -i "$1" -s "$(lp586xctl size)" -f rawvideo -pix_fmt rgb24 -';
  const report = JSON.parse(await ctl.bash(`${decode} | lp586xctl stream --json`, video));
  assert.deepEqual([report.frames, report.shown + report.dropped], [4, 4]);
  await daemon.untilShown(repeat(OFF, 36));

  const held = ctl.launch("bash", ["-c", `exec lp586xctl stream --hold < <(${decode})`, "bash", video]);
  await daemon.untilShown(last);
  held.kill("SIGINT");
  await daemon.untilShown(repeat(OFF, 36));
});

test("stream takes frames in any pieces, and 16 linear bits arrive exactly", async (t) => {
  const daemon = await start(t);
  const stream = ctlFor(daemon).start("stream --format rgb16 --transfer linear --zone [4,1] -n a&b=c -p 7 --hold");
  const [first, second] = [noise(6, 1), noise(6, 2)];
  const placed = (values) => [OFF, values.slice(3), OFF, OFF, values.slice(0, 3), OFF].flat();
  const bytes = rgb16([...first, ...second]);
  stream.stdin.write(bytes.subarray(0, 17));
  await daemon.untilShown(placed(first));
  stream.stdin.end(bytes.subarray(17));
  await daemon.untilShown(placed(second));
  assert.equal((await daemon.call("layer.get", { name: "a&b=c" })).priority, 7);
  assert.equal(await daemon.stop(), 0);
  const { code, err } = await stream.done;
  assert.equal(code, 3);
  assert.match(err, /closed the connection/);
});

test("stream goes no faster than --fps, and ends while the output is off", async (t) => {
  const ctl = ctlFor(await start(t));
  await ctl("off");
  const started = performance.now();
  assert.equal((await ctl.json("stream --fps 10 --interpolate", Buffer.alloc(5 * 18, 255))).frames, 5);
  assert.ok(performance.now() - started >= 500);
});

test("stream names what is wrong with its input and its options", async (t) => {
  const ctl = ctlFor(await start(t));
  await ctl.fails(2, "stream", /ended 2 bytes into frame 2; a frame has 18: 6x1 pixels of rgb8/, Buffer.alloc(20));
  await ctl.fails(2, "stream", /ended 0 bytes into frame 1/);
  await ctl.fails(2, "stream --format yuv", /"yuv" is not allowed; give rgb8/);
  await ctl.fails(2, "stream --fps 0", /--fps/);
  await ctl.fails(1, "stream --zone nowhere", /no zone "nowhere"/);
  await ctl.fails(1, "stream --priority high", /priority: "high"/);
});

test("stream sends frames of the right size to a part of a larger canvas, and frames of many chunks", async (t) => {
  const daemon = await start(t, { canvas: { x: 6, y: 0, width: 200, height: 100 } });
  const ctl = ctlFor(daemon);
  const [width, height] = (await ctl("size")).split("x").map(Number);
  const stream = ctl.start("stream --hold");
  stream.stdin.end(rgb8(repeat(GREEN, width * height)));
  await daemon.untilShown(repeat(GREEN, 6));
  stream.kill();
});

test("watch prints each change, as colours or as JSON", async (t) => {
  const daemon = await start(t);
  const ctl = ctlFor(daemon);
  const watch = ctl.start("watch --json --count 2");
  await until(() => watch.out);
  await ctl("pixels #102030 red lime blue white black");
  const { code, out } = await watch.done;
  const pixels = ["#102030", "#ff0000", "#00ff00", "#0000ff", "#ffffff", "#000000"];
  assert.deepEqual([code, JSON.parse(out.trim().split("\n")[1])], [0, { width: 6, height: 1, pixels }]);
  assert.match(await ctl("watch --once"), /48;2;16;32;48m.*48;2;255;0;0m.*48;2;0;255;0m.*48;2;0;0;255m/);
  await ctl("set rainbow");
  assert.equal((await ctl.bash("lp586xctl watch --json | head -n 1")).split("\n").length, 2);
});

for (const [name, key] of Object.entries({ q: "q", "Ctrl-C": "\x03" })) {
  test(`watch takes over a terminal, and ${name} gives it back`, async (t) => {
    const ctl = ctlFor(await start(t), { CTL, SHELL: "/bin/bash" });
    const script = 'trap : INT; stty -g; "$CTL" watch; echo "exit $?"; stty -g';
    const terminal = ctl.launch("script", ["-qec", script, "/dev/null"]);
    await until(() => terminal.out.includes("q quits"));
    await ctl("set solid color=#102030");
    await until(() => terminal.out.includes("2;16;32;48m"));
    terminal.stdin.write(key);
    const { out } = await terminal.done;
    const [modes] = out.split("\r\n");
    assert.ok(out.includes("\x1b[?1049h") && out.endsWith(`\x1b[?25h\x1b[?1049lexit 0\r\n${modes}\r\n`), out.slice(-300));
  });
}

test("events prints those that were asked for", async (t) => {
  const daemon = await start(t);
  const events = ctlFor(daemon).start("events output.* --json --count 1");
  await until(async () => {
    await daemon.call("layer.set", { effect: "solid" });
    await daemon.call("output.set", { brightness: 0.25 });
    return events.out;
  });
  const { code, out } = await events.done;
  assert.deepEqual([code, JSON.parse(out)], [0, { method: "output.changed", params: { on: true, brightness: 0.25 } }]);
});

test("events gives up on a daemon that has hung", async (t) => {
  const daemon = await start(t);
  const events = ctlFor(daemon).start("events --timeout 2s");
  await until(async () => (await daemon.call("output.set", { on: true })) && (events.out || events.err));
  daemon.process.kill("SIGSTOP");
  const { code } = await events.done;
  daemon.process.kill("SIGCONT");
  assert.equal(code, 3);
});

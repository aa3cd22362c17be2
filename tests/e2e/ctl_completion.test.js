// ctl/lp586xctl.bash, called as bash calls it.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { ctlFor, file } from "./support/ctl.js";
import { ROOT, scratch, start } from "./support/daemon.js";

const SCRIPT = `source "$1"; set +e; COMP_LINE=$2; COMP_POINT=\${#2}
  _lp586xctl lp586xctl "\${2##*[ =]}"; printf '%s\\n' "\${COMPREPLY[@]}"`;

const completerFor = (address) => async (line) =>
  (await ctlFor(address).bash(SCRIPT, join(ROOT, "ctl/lp586xctl.bash"), `lp586xctl --timeout 30s ${line}`)).split("\n").filter(Boolean);

test("commands, options and files complete without a daemon", async () => {
  const complete = completerFor(join(scratch(), "socket"));
  assert.deepEqual(await complete("st"), ["status", "stream"]);
  assert.deepEqual(await complete("--json preset l"), ["list", "load"]);
  assert.deepEqual(await complete("set solid --fa"), ["--fade", "--fade-out"]);
  assert.deepEqual(await complete("status --fa"), []);
  assert.deepEqual(await complete("set --blend m"), ["multiply", "max"]);
  assert.deepEqual(await complete("set br"), []);
  const path = file("logo.png", "");
  assert.deepEqual(await complete(`image ${path.slice(0, -3)}`), [path]);
  assert.deepEqual(await complete(`--token-file ${path.slice(0, -3)}`), [path]);
});

test("names come from the daemon, quoted for the shell", async (t) => {
  const daemon = await start(t, { zones: { wan: { pixels: [0] }, wifi: { pixels: [1] } } });
  const complete = completerFor(daemon);
  await daemon.call("layer.set", { effect: "breathe" });
  for (const name of ["my night", "$(uname)", "bell\x07"]) await daemon.call("preset.save", { name });
  assert.deepEqual(await complete("set br"), ["breathe"]);
  assert.deepEqual(await complete("set breathe color=red pe"), ["period_s="]);
  assert.deepEqual(await complete("set low=0 pe"), ["period_s="]);
  assert.deepEqual(await complete("text hi font=s"), ["small"]);
  assert.deepEqual(await complete("set meter palette=tr"), ["traffic"]);
  assert.deepEqual(await complete("set solid --zone w"), ["wan", "wifi"]);
  assert.deepEqual(await complete("set solid --zone=wa"), ["wan"]);
  assert.deepEqual(await complete("preset load "), ["\\$\\(uname\\)", "my\\ night"]);
  assert.deepEqual(await complete('preset load "'), ["my night"]);
  assert.deepEqual(await complete("clear "), ["main"]);
  assert.deepEqual(await complete("tune a dit"), ["dither="]);
  assert.deepEqual(await complete("call output."), ["output.set", "output.get"]);
  assert.deepEqual(await completerFor(join(scratch(), "socket"))(`-a ${daemon.url} test `), ["a"]);
});

// Runs lp586xctl. It is always given an address, so that it never finds a daemon that is not the test's.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { BUILD, scratch } from "./daemon.js";

export const CTL = join(BUILD, "lp586xctl");
export const [OFF, RED, GREEN, BLUE, WHITE] = [
  [0, 0, 0],
  [65535, 0, 0],
  [0, 65535, 0],
  [0, 0, 65535],
  [65535, 65535, 65535],
];

export function file(name, content) {
  const path = join(scratch(), name);
  writeFileSync(path, content, { mode: 0o600 });
  return path;
}

/** `address` is a daemon, or a text for LP586XD_ADDRESS. */
export function ctlFor(address, variables = {}) {
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("LP586XD_"))),
    PATH: `${BUILD}:${process.env.PATH}`,
    LP586XD_ADDRESS: address.url ?? address,
    ...variables,
  };

  /** The child gathers `out` and `err`, and `done` gives them with the exit code. */
  function launch(program, args) {
    const child = Object.assign(spawn(program, args, { env, timeout: 60_000, killSignal: "SIGKILL" }), { out: "", err: "" });
    child.stdout.setEncoding("utf8").on("data", (text) => (child.out += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (child.err += text));
    child.stdin.on("error", () => {});
    child.done = once(child, "close").then(([code, signal]) => ({ code: code ?? signal, out: child.out, err: child.err }));
    return child;
  }

  async function expect(code, child, input) {
    child.stdin.end(input);
    const ended = await child.done;
    assert.equal(ended.code, code, `${child.spawnargs.join(" ")}\n${ended.out}${ended.err}`);
    return ended;
  }

  /** Takes a list of words, or a text to split at spaces. */
  const start = (words) => launch(CTL, Array.isArray(words) ? words : words.split(" "));
  const ctl = async (words, input) => (await expect(0, start(words), input)).out;
  return Object.assign(ctl, {
    start,
    launch,
    json: async (words, input) => JSON.parse(await ctl(`${words} --json`, input)),
    bash: async (script, ...args) =>
      (await expect(0, launch("bash", ["-e", "-o", "pipefail", "-c", script, "bash", ...args]))).out,
    async fails(code, words, message, input) {
      const ended = await expect(code, start(words), input);
      assert.match(ended.err, message);
      return ended.out;
    },
  });
}

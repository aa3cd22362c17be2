// For the suites that build and install the programs, and then try them.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import WebSocket from "ws";
import { freePort, ROOT, until } from "../e2e/support/daemon.js";

/** The output of a command that must succeed. */
export function command([program, ...args], options = {}) {
  const settings = { encoding: "utf8", maxBuffer: 1 << 26, ...options };
  const { status, stdout, stderr, error } = spawnSync(program, args, settings);
  assert.equal(status, 0, `${program} ${args.join(" ")}\n${error ?? stdout.slice(-6000) + stderr.slice(-6000)}`);
  return stdout.trim();
}

export function build(source, folder, options) {
  const ccache = spawnSync("ccache", ["--version"]).status === 0 ? ["-DCMAKE_C_COMPILER_LAUNCHER=ccache"] : [];
  command(["cmake", "-S", source, "-B", folder, "-G", "Ninja", ...ccache, ...options]);
  command(["cmake", "--build", folder]);
}

/** Starts a daemon on a free port, gives `use` its address, and expects it to stop cleanly. */
export async function withDaemon([program, ...args], use) {
  const address = `127.0.0.1:${await freePort()}`;
  const daemon = spawn(program, [...args, "--listen", address], { cwd: "/", stdio: ["ignore", "ignore", "pipe"] });
  const closed = once(daemon, "close");
  let log = "";
  daemon.stderr.on("data", (text) => (log += text));
  try {
    await until(() => log.includes("serving http") || daemon.exitCode !== null, () => `the daemon to serve: ${log}`);
    assert.equal(daemon.exitCode, null, log);
    await use(address);
  } finally {
    daemon.kill();
    await closed;
  }
  assert.equal(daemon.exitCode, 0, log);
}

/** The demo must serve the panel's page, and show a picture that moves. */
export const checkDemo = (daemon) =>
  withDaemon([...daemon, "--demo"], async (address) => {
    const page = await fetch(`http://${address}/`);
    assert.equal(await page.text(), readFileSync(join(ROOT, "web/index.html"), "utf8"));
    const pictures = new Set();
    const preview = new WebSocket(`ws://${address}/preview`);
    preview.on("message", (data) => pictures.add(data.toString("hex")));
    await until(() => pictures.size >= 3, "the demo to move");
    preview.terminate();
  });

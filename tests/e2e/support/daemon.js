// Runs the real lp586xd on a free loopback port, and talks to it as a client would.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { inspect, isDeepStrictEqual } from "node:util";
import WebSocket from "ws";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const BUILD = resolve(ROOT, process.env.BUILD_DIR ?? "build/asan");
export const LINEAR = "format=rgb16&transfer=linear";

/** Only a bound on a failing test: nothing that passes waits for it. */
const PATIENCE_MS = 30_000;

/** Polls until `condition` gives something truthy, and returns that. `what` may be a function. */
export async function until(condition, what = String(condition)) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const value = await condition();
    if (value) return value;
    if (Date.now() > deadline) assert.fail(`gave up waiting for ${typeof what === "function" ? what() : what}`);
    await sleep(5);
  }
}

/** Polls until `read` gives `expected`. */
export async function untilEqual(read, expected) {
  let value;
  await until(
    async () => isDeepStrictEqual((value = await read()), expected),
    () => `${inspect(expected)}; the last was ${inspect(value)}`,
  );
}

export const rgb16 = (values) => Buffer.from(Uint16Array.from(values).buffer);
/** A message for `timed=1`. */
export const timed = (us, frame) => Buffer.concat([Buffer.from(BigUint64Array.of(BigInt(us)).buffer), frame]);
export const repeat = (pixel, count) => Array.from({ length: count }, () => pixel).flat();

/** Seeded 16-bit values, none of them 0. */
export function noise(count, seed = 1) {
  let state = seed;
  return Array.from({ length: count }, () => 1 + (((state = (state * 48271) % 2147483647) >> 8) % 65535));
}

/** A chip's settings, on SPI unless they name an I2C bus. */
export const chip = (model, more = {}) => ({
  name: "a",
  model,
  ...(more.i2c ? {} : { spi: "/dev/spidev0.0" }),
  max_current_ma: 15,
  ...more,
});

const folders = [];
process.on("exit", () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A folder that goes when the test file ends. */
export function scratch() {
  folders.push(mkdtempSync(join(tmpdir(), "lp586xd-")));
  return folders.at(-1);
}

// Above 10080, which fetch() and browsers refuse to connect to.
let nextPort = 10_100 + ((process.pid * 211) % 20_000);

/** Below the range from which the kernel picks ports, so that no outgoing connection takes it meanwhile. */
export async function freePort() {
  const port = nextPort++;
  const server = createServer().listen(port, "127.0.0.1");
  try {
    await once(server, "listening");
  } catch (error) {
    if (error.code !== "EADDRINUSE") throw error;
    return freePort();
  }
  await new Promise((done) => server.close(done));
  return port;
}

/** Runs lp586xd to its end: { status, stdout, stderr }. */
export const run = (args, options = {}) =>
  spawnSync(join(BUILD, "lp586xd"), args, { encoding: "utf8", timeout: PATIENCE_MS, ...options });

/**
 * Starts the daemon, and stops it after the test, which fails unless it exits with 0.
 * The default is one simulated LP5861, six pixels, with VSYNC. `config` null gives no file.
 */
export async function start(t, config = {}, { args = ["--simulate"], env = {}, folder = scratch() } = {}) {
  const daemon = new Daemon(folder, await freePort());
  if (config) {
    daemon.configure(config);
    args = ["--config", daemon.configPath, ...args];
  } else {
    args = ["--listen", `127.0.0.1:${daemon.port}`, ...args];
  }
  daemon.spawn(["--state-dir", join(folder, "state"), ...args], env);
  t.after(async () => {
    if (!daemon.stopped) assert.equal(await daemon.stop(), 0, daemon.log);
  });
  await until(() => daemon.log.includes("serving ") || daemon.ended, "the daemon to serve");
  assert.ok(!daemon.ended, daemon.log);
  return daemon;
}

class Daemon {
  log = "";
  /** Sent with every request and upgrade. */
  headers = {};
  #sockets = [];
  #preview;

  constructor(folder, port) {
    Object.assign(this, { folder, port, url: `http://127.0.0.1:${port}`, configPath: join(folder, "config.json") });
  }

  configure(config) {
    const defaults = { listen: `127.0.0.1:${this.port}`, vsync: { line: "GPIO17" }, chips: [chip("LP5861")] };
    writeFileSync(this.configPath, JSON.stringify({ ...defaults, ...config }));
  }

  spawn(args, env) {
    this.process = spawn(join(BUILD, "lp586xd"), args, { env: { ...process.env, ...env } });
    this.process.stderr.setEncoding("utf8").on("data", (text) => (this.log += text));
    this.exited = once(this.process, "close").then(([code, signal]) => {
      this.ended = true;
      return code ?? signal;
    });
  }

  /** Gives the exit code, or the signal that ended it. */
  async stop(signal = "SIGTERM") {
    this.stopped = true;
    this.process.kill(signal);
    const killer = setTimeout(() => this.process.kill("SIGKILL"), PATIENCE_MS);
    const code = await this.exited;
    clearTimeout(killer);
    this.#sockets.forEach((socket) => socket.terminate());
    return code;
  }

  fetch(path, options = {}) {
    const headers = { ...this.headers, ...options.headers };
    return fetch(this.url + path, { signal: AbortSignal.timeout(PATIENCE_MS), ...options, headers });
  }

  async request(method, params) {
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    const reply = await this.fetch("/rpc", { method: "POST", headers: { "Content-Type": "application/json" }, body });
    return reply.json();
  }

  /** The result of a call that must succeed. */
  async call(method, params) {
    const answer = await this.request(method, params);
    assert.ok("result" in answer, `${method}: ${JSON.stringify(answer)}`);
    return answer.result;
  }

  /** The error of a call that must fail. */
  async refusal(method, params) {
    const answer = await this.request(method, params);
    assert.ok("error" in answer, `${method}: ${JSON.stringify(answer)}`);
    return answer.error;
  }

  /** An open WebSocket. Its `inbox` gathers messages, text as parsed JSON; next() takes the oldest. */
  async connect(path, { protocols, ...options } = {}) {
    const headers = { ...this.headers, ...options.headers };
    const socket = new WebSocket(`ws://127.0.0.1:${this.port}${path}`, protocols, { ...options, headers });
    this.#sockets.push(socket);
    socket.inbox = [];
    socket.next = () => until(() => socket.inbox.shift(), `a message on ${path}`);
    socket.on("message", (data, isBinary) => socket.inbox.push(isBinary ? data : JSON.parse(data)));
    socket.on("error", (error) => (socket.failure = error));
    await once(socket, "open");
    return socket;
  }

  /** What the LEDs show now: r, g and b of each pixel, linear, from 0 to 65535. */
  async shown() {
    const socket = await (this.#preview ??= this.connect(`/preview?${LINEAR}`));
    await until(() => socket.inbox.length, "a preview");
    socket.inbox.splice(0, socket.inbox.length - 1);
    return Array.from(new Uint16Array(Uint8Array.from(socket.inbox[0]).buffer));
  }

  untilShown(values) {
    return untilEqual(() => this.shown(), values);
  }
}

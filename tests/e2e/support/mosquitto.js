// A real mosquitto on loopback, and its own command-line clients.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { freePort, scratch, until } from "./daemon.js";

const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
const execute = promisify(execFile);

/**
 * `port` is for the daemon, and `settings` are the lines for its listener.
 * The test's own clients come in on a second port, with no password.
 */
export async function makeBroker(t, settings = ["allow_anonymous true"]) {
  const broker = new Broker(await freePort(), await freePort(), join(scratch(), "mosquitto.conf"));
  const lines = [`user ${userInfo().username}`, "per_listener_settings true", "max_queued_messages 10000"];
  lines.push(`listener ${broker.port} 127.0.0.1`, ...settings);
  lines.push(`listener ${broker.testPort} 127.0.0.1`, "allow_anonymous true", "");
  writeFileSync(broker.path, lines.join("\n"));
  t.after(() => broker.stop());
  return broker;
}

export async function startBroker(t, settings) {
  const broker = await makeBroker(t, settings);
  await broker.start();
  return broker;
}

class Broker {
  #children = [];
  #marks = 0;

  constructor(port, testPort, path) {
    Object.assign(this, { port, testPort, path, address: `127.0.0.1:${port}` });
    this.clientArgs = ["-h", "127.0.0.1", "-p", String(testPort)];
  }

  #spawn(command, args) {
    const child = spawn(command, args, { env });
    this.#children.push({ child, closed: once(child, "close") });
    return child;
  }

  async start() {
    let log = "";
    this.process = this.#spawn("mosquitto", ["-c", this.path]);
    this.process.stderr.on("data", (text) => (log += text));
    await until(() => / running/.test(log) || this.process.exitCode !== null, "mosquitto to start");
    assert.equal(this.process.exitCode, null, log);
  }

  /** Ends the broker, which forgets what it retained, and the watchers. */
  async stop() {
    for (const { child, closed } of this.#children.splice(0).reverse()) {
      child.kill("SIGKILL");
      await closed;
    }
  }

  /** Returns once the broker has the message. Anything but a text is sent as JSON. */
  async publish(topic, payload, { retain = false } = {}) {
    const text = typeof payload === "string" ? payload : JSON.stringify(payload);
    const flags = ["-q", "1", "-t", topic, text ? "-s" : "-n", ...(retain ? ["-r"] : [])];
    const running = execute("mosquitto_pub", [...this.clientArgs, ...flags]);
    running.child.stdin.end(text || undefined);
    await running;
  }

  /** Subscribes to everything. When it returns, `messages` has what was retained. */
  async watch() {
    const messages = [];
    const child = this.#spawn("mosquitto_sub", [...this.clientArgs, "-t", "#", "-F", "%r %x %t"]);
    createInterface(child.stdout).on("line", (line) => {
      const [retained, hex, ...topic] = line.split(" ");
      messages.push({ topic: topic.join(" "), text: Buffer.from(hex, "hex").toString(), retained: retained === "1" });
    });
    const on = (topic) => messages.filter((message) => message.topic === topic);
    const text = (topic) => on(topic).at(-1)?.text;
    const mark = `mark/${++this.#marks}`;
    await until(async () => (await this.publish(mark, "here")) ?? text(mark), "the subscription");
    return { messages, on, text, json: (topic) => JSON.parse(text(topic) || "null") };
  }
}

/** Plays an effect, and waits for frames of it: the sign that no trouble with a broker has blocked the loop. */
export async function untilFramesFlow(daemon) {
  await daemon.call("layer.set", { effect: "rainbow" });
  const shown = async () => (await daemon.call("status.get")).frames.shown;
  const before = await shown();
  await until(async () => (await shown()) > before + 20, "frames");
}

// A broker's name that does not resolve. The only name server is the test's own, in a private network.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { scratch, start, until } from "./support/daemon.js";
import { untilFramesFlow } from "./support/mosquitto.js";
import { enterPrivateNetwork } from "./support/private-network.js";

const inside = enterPrivateNetwork(import.meta.url);
const mqtt = { broker: "broker.invalid" };

if (!inside.skip) {
  // A resolver behind a Unix socket, such as nscd or systemd-resolved, would be reached from any network.
  const files = { "nsswitch.conf": "hosts: dns\n", "resolv.conf": "nameserver 127.0.0.1\noptions timeout:30 attempts:5\n" };
  for (const [name, text] of Object.entries(files)) {
    const path = join(scratch(), name);
    writeFileSync(path, text);
    execFileSync("mount", ["--no-mtab", "--bind", path, `/etc/${name}`]);
  }
  if (existsSync("/run/nscd")) execFileSync("mount", ["--no-mtab", "--bind", scratch(), "/run/nscd"]);
}

test("a name that does not resolve is reported, and frames flow", inside, async (t) => {
  const daemon = await start(t, { mqtt });
  assert.match(await until(async () => (await daemon.call("status.get")).mqtt.error), /does not resolve/);
  await untilFramesFlow(daemon);
});

test("a name server that never answers holds up neither frames, nor saving, nor the exit", inside, async (t) => {
  const server = createSocket("udp4").bind(53, "127.0.0.1");
  t.after(() => server.close());
  await once(server, "listening");
  const asked = once(server, "message");
  const daemon = await start(t, { mqtt }, { env: { UV_THREADPOOL_SIZE: "1" } });
  await asked;
  await untilFramesFlow(daemon);
  await daemon.call("preset.save", { name: "meanwhile" });
  assert.equal((await daemon.call("status.get")).mqtt.error, null);
  assert.equal(await daemon.stop(), 0, daemon.log);
});

// A client whose machine vanishes. The file runs itself again in a network namespace, where it can cut the link.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { LINEAR, noise, rgb16, scratch, start, until } from "./support/daemon.js";
import { ask } from "./support/http.js";

const unshare = (...command) => spawnSync("unshare", ["--map-root-user", "--net", ...command], { encoding: "utf8" });

if (process.argv[2] === "inside") {
  test("the held layer goes", async (t) => {
    execFileSync("ip", ["link", "set", "lo", "up"]);
    const socketPath = join(scratch(), "socket");
    const daemon = await start(t, { client_timeout_ms: 600, unix_socket: socketPath });
    const holds = async () => (await ask(daemon, "/metrics", { socketPath })).text.includes('kind="frames"} 1');
    const socket = await daemon.connect(`/frames?${LINEAR}&timeout_ms=0&ack=1`);
    socket.send(rgb16(noise(18)));
    await socket.next();
    assert.ok(await holds());
    execFileSync("ip", ["link", "set", "lo", "down"]);
    await until(async () => !(await holds()));
  });
} else {
  const skip = unshare("ip", "link").status !== 0 && "no network namespace can be made here";
  test("a half-open connection times out, even one that may be silent", { skip }, () => {
    const { status, stdout, stderr } = unshare(process.execPath, fileURLToPath(import.meta.url), "inside");
    assert.equal(status, 0, stdout + stderr);
  });
}

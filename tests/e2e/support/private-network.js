// Gives a test file a network of its own, where it may broadcast, multicast and use well-known ports.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";

const OUTER = "LP586XD_OUTER_NETWORK";
const USER_NAMESPACE = "LP586XD_USER_NAMESPACE";
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };

export const ip = (words) => execFileSync("ip", words.split(" "), { env });

/**
 * Runs the calling file again in new network and mount namespaces, and exits with its status.
 * In there it returns `{}`. Where no namespace can be made it returns `{ skip }`. Either is for test().
 */
export function enterPrivateNetwork(fileUrl) {
  const network = readlinkSync("/proc/self/ns/net");
  if (process.env[OUTER]) {
    assert.notEqual(network, process.env[OUTER]);
    ip("link set lo up");
    return {};
  }
  for (const user of [[], ["--user", "--map-root-user"]]) {
    const flags = [...user, "--net", "--mount"];
    if (spawnSync("unshare", [...flags, "true"]).status !== 0) continue;
    const inside = spawnSync("unshare", [...flags, process.execPath, fileURLToPath(fileUrl)], {
      stdio: "inherit",
      env: { ...env, [OUTER]: network, [USER_NAMESPACE]: user.length ? "1" : "" },
    });
    process.exit(inside.status ?? 1);
  }
  return { skip: "this user may make neither a network namespace nor a user namespace" };
}

/** The words before a command that run it as somebody who is not root. */
export const AS_NOBODY = process.env[USER_NAMESPACE]
  ? ["unshare", "--user"]
  : ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"];

let hostCount = 0;

/** A second host at the end of a cable. `enter` are the words before a command that run it there. */
export async function addHost(t) {
  assert.ok(process.env[OUTER], "not in a private network");
  const number = ++hostCount;
  const holder = spawn("unshare", ["--net", "sh", "-c", "echo; exec cat"]);
  t.after(() => holder.stdin.end());
  await once(holder.stdout, "data");
  const host = {
    enter: ["nsenter", `--net=/proc/${holder.pid}/ns/net`],
    address: `10.58.${number}.2`,
    ourAddress: `10.58.${number}.1`,
  };
  ip(`link add cable${number} type veth peer name eth0 netns ${holder.pid}`);
  ip(`address add ${host.ourAddress}/24 broadcast + dev cable${number}`);
  ip(`link set cable${number} up`);
  const steps = ["link set lo up", `address add ${host.address}/24 broadcast + dev eth0`, "link set eth0 up"];
  steps.push("route add default dev eth0");
  execFileSync("nsenter", [host.enter[1], "ip", "-batch", "-"], { env, input: steps.join("\n") });
  return host;
}

// The programs that the benchmark measures, each on emulated wires, and what can be read of them.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, copyFileSync, readFileSync, readdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { BUILD, scratch, start, until } from "../e2e/support/daemon.js";
import { oladCommand } from "../e2e/support/ola.js";
import { AS_NOBODY } from "../e2e/support/private-network.js";

export const OPC_PORT = 7890;
const JOURNAL_BYTES = 1 << 20;

/**
 * @typedef {{ atUs: number, isVsync: boolean, start: Buffer }} WireEvent
 * @typedef {{ atUs: number, cpuUs: number, wakeUps: number, residentMb: number, allocations: number }} Usage
 * @typedef {{ usage(): Usage, events(fromUs: number, toUs: number): WireEvent[], stop(): Promise<unknown> }} Subject
 */

export const nowUs = () => Number(process.hrtime.bigint()) / 1000;

/** The environment that preloads tests/preload/wire.c, from a folder that any user can reach. */
function makeWires() {
  const folder = scratch();
  const env = { LD_PRELOAD: join(folder, "libwire.so"), WIRE_JOURNAL: join(folder, "journal") };
  copyFileSync(join(BUILD, "tests/libwire.so"), env.LD_PRELOAD);
  writeFileSync(env.WIRE_JOURNAL, "");
  truncateSync(env.WIRE_JOURNAL, JOURNAL_BYTES);
  chmodSync(folder, 0o777);
  chmodSync(env.WIRE_JOURNAL, 0o666);
  return { folder, env };
}

/**
 * @param {number} pid
 * @param {string} journal
 * @param {() => Promise<unknown>} stop
 * @returns {Subject}
 */
function watch(pid, journal, stop) {
  /** @type {(path: string, pattern: RegExp) => number} */
  const read = (path, pattern) => Number(readFileSync(`/proc/${pid}/${path}`, "utf8").match(pattern)?.[1]);
  /** @type {(file: string, pattern: RegExp) => number} */
  const overThreads = (file, pattern) =>
    readdirSync(`/proc/${pid}/task`).reduce((sum, id) => sum + read(`task/${id}/${file}`, pattern), 0);
  return {
    stop,
    usage: () => ({
      atUs: nowUs(),
      cpuUs: overThreads("schedstat", /^(\d+)/) / 1000,
      wakeUps: overThreads("status", /^voluntary_ctxt_switches:\s+(\d+)/m),
      residentMb: read("smaps_rollup", /^Rss:\s+(\d+)/m) / 1024,
      allocations: Number(readFileSync(journal).readBigUInt64LE(8)),
    }),
    events(fromUs, toUs) {
      const bytes = readFileSync(journal);
      const all = Array.from({ length: Number(bytes.readBigUInt64LE(0)) }, (_, i) => {
        const event = bytes.subarray(16 + 16 * i, 32 + 16 * i);
        return { atUs: Number(event.readBigInt64LE(0)) / 1000, isVsync: event[8] === 1, start: event.subarray(12) };
      });
      return all.filter(({ atUs }) => atUs >= fromUs && atUs <= toUs);
    },
  };
}

/**
 * @param {Record<string, unknown>} config
 * @param {number} spinUs See wire.c.
 * @returns {Promise<Subject>}
 */
export async function startLp586xd(config, spinUs = 0) {
  const { env } = makeWires();
  const options = { args: [], env: { ...env, WIRE_I2C_HZ: String(config.i2c_hz ?? 400000), WIRE_SPIN_US: String(spinUs) } };
  const daemon = await start({ after() {} }, config, options);
  return watch(daemon.process.pid, env.WIRE_JOURNAL, () => daemon.stop());
}

/**
 * olad with its Open Pixel Control server patched to 132 WS2801 pixels on SPI.
 * @returns {Promise<Subject>}
 */
export async function startOlad() {
  const { folder, env } = makeWires();
  writeFileSync(join(folder, "spidev0.0"), "");
  const address = `127.0.0.1:${OPC_PORT}`;
  const spi = ["spi-speed = 12000000", "0-personality = 1", "0-pixel-count = 132"];
  const command = oladCommand({
    openpixelcontrol: [`listen = ${address}`, `listen_${address}_channel = 1`],
    spi: spi.map((line) => `spidev0.0-${line}`),
  });
  const variables = Object.entries({ ...env, WIRE_DEV: folder }).map((pair) => pair.join("="));
  const olad = spawn(AS_NOBODY[0], [...AS_NOBODY.slice(1), "env", ...variables, ...command], { stdio: "ignore" });
  const closed = once(olad, "close");
  const kill = () => olad.kill("SIGKILL");
  process.on("exit", kill);
  olad.once("close", () => process.off("exit", kill));

  /** @type {(program: string, ...words: string[]) => Promise<string>} */
  const tool = async (program, ...words) => (await promisify(execFile)(program, words)).stdout;
  // A client that finds no olad would start one of its own, with every plug-in on.
  await until(() => tool("ss", "-Hltn", "sport = 9010"), "olad to listen");
  const devices = await until(async () => {
    const found = [...(await tool("ola_dev_info")).matchAll(/^Device (\d+).*\n\s*port (\d+), (IN|OUT)/gm)];
    return found.length === 2 && found;
  }, "OLA's two devices");
  for (const [, device, port, direction] of devices)
    await tool("ola_patch", "-d", device, "-p", port, "-u", "1", ...(direction === "IN" ? ["--input"] : []));
  return watch(Number(olad.pid), env.WIRE_JOURNAL, async () => kill() && closed);
}

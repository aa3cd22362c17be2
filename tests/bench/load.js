// Usage: BUILD_DIR=build/release node tests/bench/load.js [MINUTES [KIND...]]
// Runs two demo boards at 120 fps side by side, one idle and one with 100 clients on loopback, and compares their
// missed frames and their memory. Naming kinds of client leaves the others out, to find the one that does harm.
import { readFileSync } from "node:fs";
import { setPriority } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { start } from "../e2e/support/daemon.js";
import { KINDS, startClients } from "./load_clients.js";

const REPORTS = 10;
const minutes = Number(process.argv[2] ?? 20);
const kinds = process.argv.length > 3 ? process.argv.slice(3) : Object.keys(KINDS);
if (!(minutes > 0) || !kinds.every((kind) => kind in KINDS)) {
  console.error(`Give minutes, and any of: ${Object.keys(KINDS).join(" ")}`);
  process.exit(2);
}

/** @typedef {{ shown: number, missed: number, memoryKb: number, cpuS: number }} Sample */

/**
 * @param {Awaited<ReturnType<typeof start>>} daemon
 * @returns {Promise<Sample>}
 */
async function sample(daemon) {
  const { shown, missed } = (await daemon.call("status.get")).frames;
  const status = readFileSync(`/proc/${daemon.process.pid}/status`, "utf8");
  const [user, system] = readFileSync(`/proc/${daemon.process.pid}/stat`, "utf8").split(" ").slice(13, 15);
  return { shown, missed, memoryKb: Number(/VmRSS:\s*(\d+)/.exec(status)?.[1]), cpuS: (+user + +system) / 100 };
}

/**
 * @param {Sample} first
 * @param {Sample} last
 */
function compare(first, last) {
  const missed = last.missed - first.missed;
  const slots = missed + last.shown - first.shown;
  return { missed, slots, percent: (100 * missed) / slots, cpuPercent: (100 * (last.cpuS - first.cpuS)) / (slots / 120) };
}

/** @param {(string | number)[]} cells */
const printRow = (cells) => console.log(cells.map((cell) => String(cell).padStart(14)).join(""));

/** @type {(() => Promise<void>)[]} */
const cleanups = [];
try {
  const owner = { after: (/** @type {() => Promise<void>} */ cleanup) => cleanups.push(cleanup) };
  const daemons = [await start(owner, null, { args: ["--demo"] }), await start(owner, null, { args: ["--demo"] })];
  const info = await daemons[1].call("info.get");
  // Real clients have processors of their own.
  setPriority(10);
  const clients = startClients(daemons[1].port, info.width * info.height, kinds);
  cleanups.unshift(clients.stop);

  const first = await Promise.all(daemons.map(sample));
  let last = first;
  printRow(["minute", "idle missed", "loaded missed", "idle kB", "loaded kB"]);
  for (let report = 1; report <= REPORTS; report++) {
    await sleep((minutes * 60_000) / REPORTS);
    last = await Promise.all(daemons.map(sample));
    const missed = last.map((now, i) => now.missed - first[i].missed);
    printRow([((minutes * report) / REPORTS).toFixed(2), ...missed, ...last.map((now) => now.memoryKb)]);
  }
  const [idle, loaded] = last.map((now, i) => compare(first[i], now));
  for (const [name, { missed, slots, percent, cpuPercent }] of Object.entries({ idle, loaded }))
    console.log(`${name}: missed ${missed} of ${slots} frames, ${percent.toFixed(3)}%; CPU ${cpuPercent.toFixed(1)}%`);
  console.log(`loaded less idle: ${(loaded.percent - idle.percent).toFixed(3)}% (target: under 0.1%)`);
  console.table(clients.totals);
} finally {
  for (const cleanup of cleanups) await cleanup();
}

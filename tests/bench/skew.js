// Usage: BUILD_DIR=build/release node tests/bench/skew.js [SECONDS]
// Measures how far apart three simulated gateways on the realtime clock raise VSYNC for the same frame.
import { setTimeout as sleep } from "node:timers/promises";
import { until } from "../e2e/support/daemon.js";
import { PIXELS, startThirds } from "../e2e/support/gateways.js";

const FPS = 120;
/** A frame for every third VSYNC, sent well ahead, so that the sender's own timing does not count. */
const STEP_US = (3 * 1e6) / FPS;
const AHEAD_US = 300_000;
const count = Math.round((Number(process.argv[2] ?? 20) * 1e6) / STEP_US);

/**
 * @param {number[]} values
 * @returns {string}
 */
function summarize(values) {
  const sorted = [...values].sort((a, b) => a - b);
  /** @param {number} share */
  const at = (share) => sorted[Math.ceil(share * sorted.length) - 1];
  return `median ${at(0.5)} us, 95th percentile ${at(0.95)} us, 99th ${at(0.99)} us, worst ${at(1)} us`;
}

/** @type {(() => Promise<void>)[]} */
const cleanups = [];
try {
  const daemons = await startThirds({ after: (cleanup) => cleanups.push(cleanup) }, () => ({ fps: FPS }));
  const sockets = await Promise.all(daemons.map((daemon) => daemon.connect("/frames?timed=1&ack=1")));
  const firstUs = (Math.ceil(Date.now() / 1000) + 1) * 1e6;
  for (let frame = 0; frame < count; frame++) {
    const showUs = firstUs + frame * STEP_US;
    // Waking between two VSYNCs keeps this process out of the daemons' way.
    await sleep(Math.max((showUs - AHEAD_US + 2000) / 1000 - Date.now(), 0));
    const message = Buffer.alloc(8 + PIXELS * 3, 1 + (frame % 255));
    message.writeBigInt64LE(BigInt(showUs));
    for (const socket of sockets) socket.send(message);
  }
  await until(() => sockets.every(({ inbox }) => inbox.length >= count), "the last acks");

  const acks = sockets.map(({ inbox }) => inbox.sort((a, b) => a.frame - b.frame));
  const times = acks[0].map((_, frame) => acks.map((list) => list[frame].shown_us));
  const skews = times.filter((shown) => shown.every(Boolean)).map((shown) => Math.max(...shown) - Math.min(...shown));
  console.log(`${count} frames at ${FPS} fps on 3 gateways; ${count - skews.length} not shown by all`);
  console.log(`skew: ${summarize(skews)}`);
  console.log(`more than half a period apart: ${skews.filter((skew) => skew > 1e6 / FPS / 2).length}`);
} finally {
  for (const cleanup of cleanups) await cleanup();
}

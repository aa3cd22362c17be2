// Each scenario makes one run, and gives its figures by name.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { join } from "node:path";
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { BUILD, chip, noise } from "../e2e/support/daemon.js";
import { OPC_PORT, nowUs, startLp586xd, startOlad } from "./subjects.js";

/** @typedef {Record<string, number>} Figures */

export const PERIOD_US = 1e6 / 120;
export const FRAME_BYTES = 396;
const JITTER_US = 3000;
const WARM_FRAMES = 120;
const FRAMES = 480;
const PLASMA = [{ effect: "plasma" }];

/** @type {(values: number[], share: number) => number} */
export const percentile = (values, share) => [...values].sort((a, b) => a - b)[Math.ceil(share * values.length) - 1];

/** @type {(times: number[]) => number[]} */
const intervals = (times) => times.slice(1).map((time, i) => time - times[i]);

/**
 * Sends the stream that every subject gets. A frame's first two bytes are its number.
 * @param {import("./subjects.js").Subject} subject
 * @param {number} seed
 */
async function sendStream(subject, seed) {
  const socket = connect({ host: "127.0.0.1", port: OPC_PORT, noDelay: true });
  await once(socket, "connect");
  const count = WARM_FRAMES + FRAMES;
  const messages = Array.from({ length: count }, (_, number) =>
    Buffer.from([1, 0, FRAME_BYTES >> 8, FRAME_BYTES, number >> 8, number, ...noise(FRAME_BYTES - 2, number + 1)]),
  );
  const jitters = noise(count, seed).map((draw) => (draw / 32768 - 1) * JITTER_US);
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  const firstUs = nowUs() + 2 * JITTER_US;
  const sentUs = [];
  let before = subject.usage();
  for (const [number, message] of messages.entries()) {
    Atomics.wait(sleeper, 0, 0, (firstUs + number * PERIOD_US + jitters[number] - nowUs()) / 1000);
    sentUs.push(nowUs());
    socket.write(message);
    await setImmediate();
    if (number === WARM_FRAMES - 1) before = subject.usage();
  }
  const after = subject.usage();
  socket.destroy();
  return { sentUs, before, after };
}

/**
 * @param {"olad" | "fixed" | "adaptive"} kind
 * @param {number} seed
 * @returns {Promise<Figures>}
 */
export async function stream(kind, seed) {
  const inputs = { opc: { listen: `127.0.0.1:${OPC_PORT}`, transfer: "linear" } };
  // Frames come as little as 2.3 ms apart, and adaptive pacing would hold back those that come sooner than fps.
  const config = { pacing: kind, fps: kind === "adaptive" ? 500 : 120, upload: "full", inputs };
  const subject = await (kind === "olad" ? startOlad() : startLp586xd({ ...config, chips: [chip("LP5860")] }));
  const { sentUs, before, after } = await sendStream(subject, seed);
  const events = subject.events(before.atUs, after.atUs);
  await subject.stop();

  const toByteUs = [];
  const toVsyncUs = [];
  let newest = WARM_FRAMES - 1;
  for (const [i, { isVsync, start, atUs }] of events.entries()) {
    // Widening to 16 bits repeats each byte.
    const number = (start[0] << 8) | start[kind === "olad" ? 1 : 2];
    if (isVsync || number <= newest) continue;
    newest = number;
    toByteUs.push(atUs - sentUs[number]);
    if (events[i + 1]?.isVsync) toVsyncUs.push(events[i + 1].atUs - sentUs[number]);
  }
  // olad now and then writes nothing for a second.
  assert.ok(toByteUs.length > FRAMES / (kind === "olad" ? 10 : 2), `${kind}: only ${toByteUs.length} frames reached the bus`);
  const outputUs = events.filter(({ isVsync }) => isVsync === (kind !== "olad")).map(({ atUs }) => atUs);
  return {
    cpuUs: (after.cpuUs - before.cpuUs) / FRAMES,
    wakeUps: (after.wakeUps - before.wakeUps) / FRAMES,
    allocations: (after.allocations - before.allocations) / FRAMES,
    residentMb: after.residentMb,
    intervalErrorUs: percentile(intervals(outputUs).map((interval) => Math.abs(interval - PERIOD_US)), 0.5),
    toByteUs: percentile(toByteUs, 0.5),
    toVsyncUs: percentile(toVsyncUs, 0.99),
    shownShare: toByteUs.length / FRAMES,
  };
}

/**
 * Lets the daemon run by itself.
 * @param {Record<string, unknown>} config
 * @param {number} settleMs
 * @param {number} measureMs
 * @param {number} [spinUs]
 * @returns {Promise<Figures>}
 */
async function observe(config, settleMs, measureMs, spinUs) {
  const subject = await startLp586xd(config, spinUs);
  await sleep(settleMs);
  const before = subject.usage();
  await sleep(measureMs);
  const after = subject.usage();
  const pulses = subject.events(before.atUs, after.atUs).filter(({ isVsync }) => isVsync);
  await subject.stop();
  return {
    fps: pulses.length > 1 ? ((pulses.length - 1) * 1e6) / (pulses[pulses.length - 1].atUs - pulses[0].atUs) : 0,
    cpuUs: (after.cpuUs - before.cpuUs) / pulses.length,
    allocations: (after.allocations - before.allocations) / pulses.length,
    wakeUpsASecond: ((after.wakeUps - before.wakeUps) * 1e6) / (after.atUs - before.atUs),
    residentMb: after.residentMb,
  };
}

/** @type {(buses: number, each: number, i2c: boolean) => object[]} */
const lp5860s = (buses, each, i2c) =>
  Array.from({ length: buses * each }, (_, i) => {
    const [bus, place] = [Math.floor(i / each), i % each];
    const port = i2c ? { i2c: `/dev/i2c-${bus}`, address: 0x40 + 4 * place } : { spi: `/dev/spidev${bus}.${place}` };
    return chip("LP5860", { name: `c${i}`, x: 6 * place, y: 11 * bus, ...port });
  });

/**
 * The highest rate of full frames, with 4 chips on each I2C bus or 8 on each SPI bus.
 * @param {number} buses
 * @param {number} [i2cHz]
 * @param {number} [spinUs] See wire.c.
 */
export function highestRate(buses, i2cHz, spinUs) {
  const chips = lp5860s(buses, i2cHz ? 4 : 8, Boolean(i2cHz));
  return observe({ chips, fps: 1000, upload: "full", i2c_hz: i2cHz, startup: PLASMA }, 300, 1500, spinUs);
}

/** @param {number} buses Of six chips each. */
export const scale = (buses) => observe({ chips: lp5860s(buses, 6, false), startup: PLASMA }, 500, 2000);

/** Twice the interval of the check in standby. */
export const idle = () => observe({ chips: [chip("LP5860")] }, 2000, 10000);

/** @returns {Figures} Nanoseconds a pixel, by effect. */
export function render() {
  const lines = execFileSync(join(BUILD, "tests/render_cost"), { encoding: "utf8" }).trim().split("\n");
  return Object.fromEntries(lines.map((line) => [line.split(" ")[0], Number(line.split(" ")[1])]));
}

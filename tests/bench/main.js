// Run by scripts/bench. Prints medians over several runs as a Markdown table, beside their targets.
import { cpus, release } from "node:os";
import { enterPrivateNetwork } from "../e2e/support/private-network.js";
import { FRAME_BYTES, PERIOD_US, highestRate, idle, percentile, render, scale, stream } from "./scenarios.js";

const { skip } = enterPrivateNetwork(import.meta.url);
if (skip) throw new Error(`olad needs a private network, but ${skip}`);

const RUNS = Number(process.env.BENCH_RUNS ?? 5);
const PULSE_US = 200;
/** More than a sleep is late by. */
const SPIN_US = 100;
/** With its header, at 12 MHz. */
const SPI_UPLOAD_US = ((FRAME_BYTES + 2) * 8) / 12;

/**
 * Takes turns, so that a slow spell of the machine falls on all alike.
 * @param {((run: number) => Promise<Record<string, number>> | Record<string, number>)[]} scenarios
 * @param {number} runs
 */
async function medians(scenarios, runs = RUNS) {
  /** @type {Record<string, number>[][]} */
  const results = scenarios.map(() => []);
  for (let run = 1; run <= runs; run++) for (const [i, scenario] of scenarios.entries()) results[i].push(await scenario(run));
  return results.map((list) =>
    Object.fromEntries(Object.keys(list[0]).map((key) => [key, percentile(list.map((figures) => figures[key]), 0.5)])),
  );
}

/** @type {(value: number) => number} */
const short = (value) => Number(value.toPrecision(3));

/** @type {(what: string, measured: string, target?: string, met?: boolean) => void} */
const row = (what, measured, target = "", met = true) =>
  console.log(`| ${what} | ${measured} | ${target}${met ? "" : " **missed**"} |`);

/** @type {(what: string, ours: number, theirs: number, unit: string, most: number) => void} */
function versus(what, ours, theirs, unit, most) {
  const measured = `${short(ours)} ${unit}; olad ${short(theirs)} ${unit}; ${(ours / theirs).toFixed(2)} x`;
  row(what, measured, `at most ${most} x`, ours <= most * theirs);
}

async function streaming() {
  const [olad, fixed, adaptive] = await medians([
    (run) => stream("olad", run),
    (run) => stream("fixed", run),
    (run) => stream("adaptive", run),
  ]);
  versus("CPU a frame", fixed.cpuUs, olad.cpuUs, "µs", 0.5);
  versus("CPU a frame, adaptive pacing", adaptive.cpuUs, olad.cpuUs, "µs", 1);
  row("Wake-ups a frame", `${short(fixed.wakeUps)}; adaptive ${short(adaptive.wakeUps)}; olad ${short(olad.wakeUps)}`);
  versus("Resident memory", fixed.residentMb, olad.residentMb, "MiB", 0.4);
  versus("Median error of the interval between frames", fixed.intervalErrorUs, olad.intervalErrorUs, "µs", 0.1);
  const boundUs = PERIOD_US + SPI_UPLOAD_US + 1000;
  row("Send to VSYNC, fixed pacing, p99", `${short(fixed.toVsyncUs)} µs`, `${short(boundUs)} µs`, fixed.toVsyncUs <= boundUs);
  versus("Send to first bus byte, adaptive pacing, median", adaptive.toByteUs, olad.toByteUs, "µs", 1);
  const shares = [fixed, adaptive, olad].map(({ shownShare }) => `${Math.round(100 * shownShare)}%`);
  row("Frames that reach the bus", `${shares[0]}; adaptive ${shares[1]}; olad ${shares[2]}`);
  row("Allocations a streamed frame", `${short(fixed.allocations)}; olad ${short(olad.allocations)}`, "0", !fixed.allocations);
}

async function rates() {
  // On I2C a frame is two messages, each with an address and a register byte, at nine bits a byte.
  const wires = [
    { name: "4 LP5860 on I2C at 400 kHz", hz: 400_000, uploadUs: (4 * (FRAME_BYTES + 4) * 9) / 0.4 },
    { name: "4 LP5860 on I2C at 1 MHz", hz: 1_000_000, uploadUs: 4 * (FRAME_BYTES + 4) * 9 },
    { name: "8 LP5860 on SPI", hz: undefined, uploadUs: 8 * SPI_UPLOAD_US },
  ];
  for (const { name, hz, uploadUs } of wires) {
    /** @type {(what: string, fps: number) => void} */
    const rate = (what, fps) => {
      const share = (fps * (uploadUs + PULSE_US)) / 1e6;
      row(what, `${short(fps)} fps; ${(100 * share).toFixed(1)}% of the wire`, "90%", share >= 0.9);
    };
    const [one, two] = await medians([() => highestRate(1, hz), () => highestRate(2, hz)]);
    const cost = 1 - two.fps / one.fps;
    rate(`Full frames, ${name}`, one.fps);
    row("The same with a second bus", `${short(two.fps)} fps; ${(100 * cost).toFixed(1)}% less`, "under 10%", cost < 0.1);
    if (hz) continue;
    const [punctual] = await medians([() => highestRate(1, hz, SPIN_US)]);
    rate("The same on one bus whose ioctls end exactly on time", punctual.fps);
  }
}

async function rendering() {
  const [costs] = await medians([render]);
  const [worst, worstNs] = Object.entries(costs).sort((a, b) => b[1] - a[1])[0];
  const medianNs = percentile(Object.values(costs), 0.5);
  row("Rendering, the median effect", `${short(medianNs)} ns a pixel`, "under 40", medianNs < 40);
  row(`Rendering, the dearest (${worst})`, `${short(worstNs)} ns a pixel`, "200", worstNs <= 200);
}

async function scaling() {
  const [few, many] = await medians([() => scale(1), () => scale(10)]);
  for (const [what, key, unit] of [["CPU a frame", "cpuUs", "µs"], ["memory", "residentMb", "MiB"]]) {
    const ratio = many[key] / few[key];
    const measured = `${short(many[key])} ${unit} against ${short(few[key])}; ${ratio.toFixed(1)} x`;
    row(`60 chips against 6, ${what}`, measured, "at most 10 x", ratio <= 10);
  }
  row("Allocations a rendered frame", String(short(many.allocations)), "0", !many.allocations);
}

async function resting() {
  const [{ wakeUpsASecond }] = await medians([idle], 1);
  row("Wake-ups a second, dark and idle", String(short(wakeUpsASecond)), "at most 2", wakeUpsASecond <= 2);
}

console.log(`${cpus().length} x ${cpus()[0].model}, Linux ${release()}; emulated buses; medians of ${RUNS} runs\n`);
console.log("| What | Measured | Target |\n|---|---|---|");
const parts = { streaming, rates, rendering, scaling, resting };
for (const [name, part] of Object.entries(parts)) if ((process.env.BENCH_PARTS || name).includes(name)) await part();

// Several gateways as one display. Multicast needs a private network; the rest runs there too if it can.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Packet, Sender } from "sacn";
import { chip, LINEAR, repeat, scratch, start, until, untilEqual } from "./support/daemon.js";
import { PIXELS, startThirds, startWhole, third } from "./support/gateways.js";
import { startBroker, untilFramesFlow } from "./support/mosquitto.js";
import { addHost, enterPrivateNetwork } from "./support/private-network.js";
import { inputStatus, levels, udp, widen } from "./support/senders.js";

const inside = enterPrivateNetwork(import.meta.url);
const channels = (bytes) => Array.from(new Uint16Array(Uint8Array.from(bytes).buffer));
const setLayer = (params) => ({ jsonrpc: "2.0", id: 1, method: "layer.set", params });
const onShared = (broker) => (id) => ({ fps: 25, mqtt: { broker: broker.address, id, rpc_topic: "leds/all" } });

/** Waits for a dozen different pictures of the whole daemon that each gateway has shown its exact third of. */
async function untilSameFrames(whole, thirds) {
  const previews = await Promise.all([whole, ...thirds].map((daemon) => daemon.connect(`/preview?${LINEAR}&fps=100`)));
  const [pictures, ...parts] = previews.map(() => new Set());
  let matches = 0;
  await until(
    () => {
      for (const [i, set] of [pictures, ...parts].entries())
        for (const bytes of previews[i].inbox.splice(0)) set.add(channels(bytes).join());
      const isShared = (picture) => parts.every((set, i) => set.has(third(picture.split(","), i).join()));
      return (matches = [...pictures].filter(isShared).length) >= 12;
    },
    () => `equal frames; there were ${matches} in ${pictures.size}`,
  );
  previews.forEach((socket) => socket.close());
}

test("one message makes three gateways render exactly what one daemon does", async (t) => {
  const broker = await startBroker(t);
  const seen = await broker.watch();
  const [whole, thirds] = await Promise.all([startWhole(t, onShared(broker)), startThirds(t, onShared(broker))]);
  const ids = ["whole", "left", "middle", "right"];
  await until(() => ids.every((id) => seen.text(`lp586xd/${id}/status`) === "online"));
  const looks = [
    { effect: "plasma" },
    { effect: "fire", seed: 5 },
    { effect: "text", params: { text: "Across the seams" }, zone: { x: 2, y: 1, width: 15, height: 9 } },
  ];
  for (const [i, look] of looks.entries()) {
    await broker.publish("leds/all", setLayer({ ...look, start_us: Date.now() * 1000 - 3_000_000 }));
    await until(() => ids.every((id) => seen.on(`lp586xd/${id}/rpc/reply`).length === i + 1));
    for (const id of ids) assert.equal(seen.json(`lp586xd/${id}/rpc/reply`).error, undefined);
    await untilSameFrames(whole, thirds);
  }

  const startMs = Date.now() + 500;
  await broker.publish("leds/all", setLayer({ effect: "solid", params: { color: "red" }, zone: null, start_us: startMs * 1000 }));
  const turnRed = async (daemon) => {
    await daemon.untilShown(repeat([65535, 0, 0], PIXELS / 3));
    assert.ok(Date.now() >= startMs, "it began before its start time");
  };
  await Promise.all(thirds.map(turnRed));
});

test("gateways that start late join the animation of a retained message", async (t) => {
  const broker = await startBroker(t);
  await broker.publish("leds/all", setLayer({ effect: "rainbow", start_us: Date.now() * 1000 }), { retain: true });
  const whole = await startWhole(t, onShared(broker));
  await untilSameFrames(whole, await startThirds(t, onShared(broker)));
});

/** Preloaded into the daemon: shifts its wall clock by the size of a file in seconds, less a day. */
const CLOCK_STEP = `
  #include <stdlib.h>
  #include <sys/stat.h>
  #include <sys/syscall.h>
  #include <time.h>
  #include <unistd.h>
  int clock_gettime(clockid_t clock, struct timespec *time)
  {
      int status = syscall(SYS_clock_gettime, clock, time);
      struct stat file;
      if (clock == CLOCK_REALTIME && stat(getenv("CLOCK_STEP_FILE"), &file) == 0)
          time->tv_sec += file.st_size - 86400;
      return status;
  }`;

test("frames go on when the clock steps forward and back", async (t) => {
  const [library, file] = [join(scratch(), "clock_step.so"), join(scratch(), "step")];
  execFileSync("cc", ["-shared", "-fPIC", "-o", library, "-x", "c", "-"], { input: CLOCK_STEP });
  writeFileSync(file, Buffer.alloc(86400));
  const env = { LD_PRELOAD: library, CLOCK_STEP_FILE: file, ASAN_OPTIONS: "verify_asan_link_order=0" };
  const daemon = await start(t, { clock: "realtime" }, { env });
  const frames = await daemon.connect("/frames?ack=1&priority=-1");
  for (const seconds of [0, 80000, -80000, 3600]) {
    truncateSync(file, 86400 + seconds);
    await untilFramesFlow(daemon);
    frames.send(Buffer.alloc(18));
    const offsetS = (await frames.next()).shown_us / 1e6 - Date.now() / 1e3;
    assert.ok(Math.abs(offsetS - seconds) < 600, `the daemon's clock is ${offsetS} s ahead, not ${seconds}`);
  }
});

/** A frame as npm's sacn takes it: the options of each universe's packet. */
const universesOf = (slots) =>
  Array.from({ length: Math.ceil(slots.length / 510) }, (_, i) => ({
    universe: i + 1,
    payload: Object.fromEntries(slots.slice(i * 510, (i + 1) * 510).map((level, slot) => [slot + 1, level])),
    useRawDmxValues: true,
  }));

/** Sends one frame out of the interface with this address. */
async function multicast(iface, slots) {
  for (const options of universesOf(slots)) {
    const sender = new Sender({ universe: options.universe, iface, reuseAddr: true });
    await once(sender.socket, "listening");
    await sender.send(options);
    sender.close();
  }
}

const sacn = { listen: "0.0.0.0", transfer: "linear", timeout_ms: 600_000 };
const untilAllShow = (thirds, slots) => Promise.all(thirds.map((daemon, i) => daemon.untilShown(third(widen(slots), i))));

test("one sACN multicast stream feeds all three", inside, async (t) => {
  const { ourAddress } = await addHost(t);
  const thirds = await startThirds(t, () => ({ inputs: { sacn } }));
  await multicast(ourAddress, levels(PIXELS * 3));
  await untilAllShow(thirds, levels(PIXELS * 3));
});

test("a sync packet on a group of its own latches all three", inside, async (t) => {
  const { ourAddress } = await addHost(t);
  const thirds = await startThirds(t, () => ({ inputs: { sacn } }));
  const statuses = () => Promise.all(thirds.map(inputStatus));
  const socket = await udp(t, ourAddress);
  socket.setMulticastInterface(ourAddress);
  // npm's sacn has no synchronisation, so the address, 777, and the sync packet are written by hand.
  const sendFrame = (sequence) => {
    for (const options of universesOf(levels(PIXELS * 3, sequence))) {
      const { buffer } = new Packet({ ...options, sequence });
      buffer.writeUInt16BE(777, 109);
      socket.send(buffer, 5568, `239.255.0.${options.universe}`);
    }
  };
  const sync = Buffer.alloc(49);
  sync.write("\x00\x10\x00\x00ASC-E1.17\x00\x00\x00\x70\x21\x00\x00\x00\x08", "latin1");
  sync.write("\x70\x0b\x00\x00\x00\x01\x00\x03\x09", 38, "latin1");

  sendFrame(1);
  await untilAllShow(thirds, levels(PIXELS * 3, 1));
  await until(async () => {
    socket.send(sync, 5568, "239.255.3.9");
    return (await statuses()).every(({ packets }) => packets > 2);
  });
  sendFrame(2);
  // Once a daemon has dropped this, it has read the frame too.
  socket.send("mark", 5568, "239.255.0.1");
  await until(async () => (await statuses()).every(({ dropped }) => dropped.malformed));
  assert.deepEqual((await statuses()).map(({ frames }) => frames), [1, 1, 1]);
  socket.send(sync, 5568, "239.255.3.9");
  await untilAllShow(thirds, levels(PIXELS * 3, 2));
});

test("a network that comes up after the daemon is joined", inside, async (t) => {
  const daemon = await start(t, { inputs: { sacn: { ...sacn, listen: "[::]" } } });
  const { ourAddress } = await addHost(t);
  await untilEqual(async () => {
    await multicast(ourAddress, levels(18));
    await sleep(100);
    return daemon.shown();
  }, widen(levels(18)));
});

test("more universes than one socket may join are all heard", inside, async (t) => {
  const { ourAddress } = await addHost(t);
  const canvas = { width: 6, height: 850, x: 0, y: 849 };
  const daemon = await start(t, { chips: [chip("LP5861")], canvas, inputs: { sacn } });
  const slots = levels(30 * 510);
  await multicast(ourAddress, slots);
  await daemon.untilShown(widen(slots.slice(-18)));
  await untilEqual(async () => (await inputStatus(daemon)).packets, 30);
});

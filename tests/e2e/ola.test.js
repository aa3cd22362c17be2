// The Open Lighting Architecture as a sender, on a second host of a private network.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { promisify } from "node:util";
import { chip, repeat, start, until, untilEqual } from "./support/daemon.js";
import { oladCommand } from "./support/ola.js";
import { addHost, AS_NOBODY, enterPrivateNetwork } from "./support/private-network.js";
import { inputStatus, levels, widen } from "./support/senders.js";

const inside = enterPrivateNetwork(import.meta.url);

/** Starts olad with one plug-in, and patches that one's output ports to these universes. */
async function startOla(t, host, plugin, lines, universes) {
  const [enter, ...flags] = host.enter;
  const args = [...flags, ...AS_NOBODY, ...oladCommand({ [plugin]: lines })];
  const olad = spawn(enter, args, { stdio: "ignore" });
  const closed = once(olad, "close");
  t.after(() => olad.kill("SIGKILL") && closed);
  const tool = async (...words) => (await promisify(execFile)(enter, [...flags, ...words.map(String)])).stdout;
  // A client that finds no olad would start one of its own, with every plug-in on.
  await until(() => tool("ss", "-Hltn", "sport = 9010"), "olad to listen");
  const devices = await until(async () => (await tool("ola_dev_info")).match(/^Device \d+/gm), "OLA's device");
  assert.equal(devices.length, 1);
  const patch = (port, ...words) => tool("ola_patch", "-d", devices[0].split(" ")[1], "-p", port, ...words);
  for (const [port, universe] of universes.entries()) await patch(port, "-u", universe);
  return { patch, send: (universe, slots) => tool("ola_set_dmx", "-u", universe, "-d", slots.join(",")) };
}

/** Three LP5860: 198 pixels, which need two universes. */
async function startDisplay(t, protocol, settings, chipCount = 3) {
  const chips = ["a", "b", "c"].slice(0, chipCount).map((name, i) => chip("LP5860", { name, spi: `/dev/spidev0.${i}` }));
  return start(t, { chips, inputs: { [protocol]: { listen: "0.0.0.0", transfer: "linear", ...settings } } });
}

/** Sends until it shows: OLA drops what it gets before it has found the receiver. */
function show(ola, daemon, slots) {
  return untilEqual(async () => {
    await ola.send(1, slots.slice(0, 510));
    if (slots.length > 510) await ola.send(2, slots.slice(510));
    return daemon.shown();
  }, widen(slots));
}

test("OLA's sACN comes by multicast, and its termination ends the layer", inside, async (t) => {
  const host = await addHost(t);
  const daemon = await startDisplay(t, "sacn", { timeout_ms: 0 });
  const ola = await startOla(t, host, "e131", [`ip = ${host.address}`], [1, 2]);
  await show(ola, daemon, levels(594, 1));
  await show(ola, daemon, levels(594, 2));
  const [source] = (await inputStatus(daemon)).sources;
  assert.deepEqual([source.address, source.priority], [host.address, 100]);
  // Only a source that is still live can terminate, so each try sends first.
  await until(async () => {
    for (const port of [0, 1]) {
      await ola.patch(port, "-u", port + 1);
      await ola.send(port + 1, [1]);
      await ola.patch(port, "--unpatch");
    }
    return (await daemon.call("layers.list")).layers.length === 0;
  });
  assert.equal((await inputStatus(daemon)).dropped.malformed, undefined);
});

test("OLA finds the node by ArtPoll, and sends it Art-Net", inside, async (t) => {
  const host = await addHost(t);
  // Net 1, universes 1 and 2. Without always_broadcast, OLA sends only to nodes that have replied.
  const daemon = await startDisplay(t, "artnet", { universe: 0x101 });
  const lines = [`ip = ${host.address}`, "net = 1", "always_broadcast = false"];
  const ola = await startOla(t, host, "artnet", lines, [1, 2]);
  await show(ola, daemon, levels(594, 3));
  assert.equal((await inputStatus(daemon)).dropped.malformed, undefined);
});

test("OLA's Open Pixel Control client drives the display", inside, async (t) => {
  const host = await addHost(t);
  const daemon = await startDisplay(t, "opc", { timeout_ms: 0 }, 2);
  const target = `${host.ourAddress}:7890`;
  const ola = await startOla(t, host, "openpixelcontrol", [`target = ${target}`, `target_${target}_channel = 0`], [1]);
  await show(ola, daemon, levels(396, 4));
  await show(ola, daemon, repeat([9, 0, 200], 132));
});

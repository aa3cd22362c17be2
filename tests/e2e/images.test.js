// Uploaded images, from the file to the LEDs.
import assert from "node:assert/strict";
import { test } from "node:test";
import { start, until } from "./support/daemon.js";
import { all, BLACK, BLUE, GREEN, openRpc, png, RED, restart, solid, upload } from "./support/scenes.js";

const [KEEP, CLEAR, RESTORE] = [1, 2, 3];
const word = (value) => [value & 255, value >> 8];

/**
 * A GIF. Each frame is one short row, written with r, g, b and . for transparent.
 * Its codes are a byte wide and never refer back, so nothing needs packing.
 */
function gif(width, height, frames) {
  const colors = [255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0];
  const blocks = frames.flatMap(({ row, left = 0, delay = 0, disposal = KEEP }) => [
    ...[0x21, 0xf9, 4, (disposal << 2) | 1, ...word(delay), 3, 0],
    ...[0x2c, ...[left, 0, row.length, 1].flatMap(word), 0],
    ...[7, row.length + 2, 128, ...[...row].map((letter) => "rgb.".indexOf(letter)), 129, 0],
  ]);
  const screen = [...word(width), ...word(height), 0x81, 0, 0];
  return Buffer.from([...Buffer.from("GIF89a"), ...screen, ...colors, ...blocks, 0x3b]);
}

async function refusedUpload(daemon, name, file) {
  const reply = await upload(daemon, name, file);
  assert.ok(!reply.ok);
  return (await reply.json()).error.message;
}

test("an image is shown, replaced and deleted, and a bad file changes nothing", async (t) => {
  const daemon = await start(t);
  const rpc = await openRpc(daemon);
  await rpc.call("events.subscribe");
  const good = png(all([255, 0, 0]));
  await upload(daemon, "logo", good);
  assert.deepEqual((await rpc.event("images.changed")).images, [
    { name: "logo", media_type: "image/png", width: 6, height: 1, frames: 1, duration_ms: 0, bytes: good.length },
  ]);
  await daemon.call("layer.set", { effect: "image", params: { image: "logo" } });
  await daemon.untilShown(all(RED));

  const bad = [
    [good.subarray(0, 45), 400],
    [Buffer.from("GIF89a, and then some"), 400],
    [Buffer.alloc(0), 400],
    [png([0, 0, 0], { width: 60000, height: 60000 }), 413],
  ];
  for (const [file, status] of bad) {
    const reply = await upload(daemon, "logo", file);
    assert.equal(reply.status, status);
    assert.match((await reply.json()).error.message, /image "logo": /);
  }
  assert.deepEqual(Buffer.from(await (await daemon.fetch("/images/logo")).arrayBuffer()), good);
  assert.deepEqual(await daemon.shown(), all(RED));

  await upload(daemon, "logo", png(all([0, 0, 255])));
  await daemon.untilShown(all(BLUE));
  await daemon.call("image.delete", { name: "logo" });
  await daemon.untilShown(all(BLACK));
  assert.match((await daemon.refusal("image.delete", { name: "logo" })).message, /no image "logo"/);
});

test("an animated GIF plays, with its disposals and delays, and a held frame outlasts a restart", async (t) => {
  let daemon = await start(t, { startup: [solid("white", { name: "below" })] });
  const file = gif(6, 1, [
    { row: "rrrr..", delay: 5 },
    { row: "g.g", left: 1, disposal: RESTORE },
    { row: "bb", delay: 20, disposal: CLEAR },
    { row: "g", left: 5, delay: 1 },
  ]);
  const info = await (await upload(daemon, "film", file)).json();
  assert.deepEqual([info.media_type, info.frames, info.duration_ms], ["image/gif", 4, 450]);
  const levels = { r: RED, g: GREEN, b: BLUE, w: [65535, 65535, 65535] };
  const picture = (row) => [...row].flatMap((letter) => levels[letter]);

  await daemon.call("layer.set", { effect: "image", params: { image: "film" } });
  for (const row of ["bbrrww", "rgrgww", "bbrrww"]) await daemon.untilShown(picture(row));
  await daemon.call("layer.set", { params: { loop: false }, start_us: null });
  await daemon.untilShown(picture("wwrrwg"));
  for (const [offset_ms, row] of Object.entries({ 49: "rrrrww", 149: "rgrgww", 349: "bbrrww" })) {
    await daemon.call("layer.set", { params: { speed: 0 }, offset_ms: Number(offset_ms) });
    await daemon.untilShown(picture(row));
  }
  daemon = await restart(t, daemon);
  await daemon.untilShown(picture("bbrrww"));
});

test("a GIF that ends dark lets the chip go to standby", async (t) => {
  const daemon = await start(t);
  await upload(daemon, "flash", gif(1, 1, [{ row: "r", disposal: CLEAR }, { row: "." }]));
  await daemon.call("layer.set", { effect: "image", params: { image: "flash" } });
  await daemon.untilShown(all(RED));
  await daemon.call("layer.set", { params: { loop: false } });
  await until(async () => (await daemon.call("status.get")).chips[0].state === "standby");
});

test("the 101st image is refused, but one can still be replaced, by a file of 4 MiB", async (t) => {
  let daemon = await start(t);
  const dot = gif(1, 1, [{ row: "r" }]);
  for (let i = 0; i < 100; i++) assert.equal((await upload(daemon, `${i}`, dot)).status, 200);
  assert.match(await refusedUpload(daemon, "one more", dot), /100 images, which is the limit/);
  const largest = Buffer.concat([dot], 4 * 1024 * 1024);
  assert.equal((await upload(daemon, "0", largest)).status, 200);
  assert.match(await refusedUpload(daemon, "0", gif(1, 1, Array(1025).fill({ row: "r" }))), /at most 1024/);

  daemon = await restart(t, daemon);
  assert.equal((await daemon.call("images.list")).images.length, 100);
  assert.ok(largest.equals(Buffer.from(await (await daemon.fetch("/images/0")).arrayBuffer())));
});

test("images that would take more than 128 MiB are refused until one goes", async (t) => {
  const daemon = await start(t);
  // 240 frames of 32 x 32 decode to just under 4 MiB.
  const long = gif(32, 32, Array(240).fill({ row: "r" }));
  for (let i = 0; i < 32; i++) assert.equal((await upload(daemon, `${i}`, long)).status, 200);
  assert.match(await refusedUpload(daemon, "one more", long), /bytes of memory.*delete some first/);
  await daemon.call("image.delete", { name: "0" });
  assert.equal((await upload(daemon, "one more", long)).status, 200);
});

// Painting, images, video and the camera.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { chip, scratch, start, untilEqual } from "../e2e/support/daemon.js";
import { all, BLACK, BLUE, GREEN, layerNames, png, RED, restart, solid } from "../e2e/support/scenes.js";
import {
  card,
  choose,
  clickLed,
  HOSTILE,
  labelled,
  openTab,
  panelSuite,
  PHONE,
  pick,
  pointOf,
  press,
  remove,
  see,
  untilNear,
} from "./support/panel.js";

const halves = (left, right) => [left, left, left, right, right, right].flat();

/** A film for Chromium's fake camera, red on the left and blue on the right, in BT.601. */
function cameraFile() {
  const plane = (width, height, left, right) =>
    Buffer.from(Array.from({ length: width * height }, (_, i) => (i % width < width / 2 ? left : right)));
  const path = join(scratch(), "camera.y4m");
  const head = Buffer.from("YUV4MPEG2 W320 H240 F10:1 Ip A1:1 C420jpeg\nFRAME\n");
  writeFileSync(
    path,
    Buffer.concat([head, plane(320, 240, 81, 41), plane(160, 120, 90, 240), plane(160, 120, 240, 110)]),
  );
  return path;
}

/** The same picture as a WebM file, which the browser records. */
async function recordVideo(page) {
  const bytes = await page.evaluate(async () => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 96, height: 64 });
    const context = canvas.getContext("2d");
    const timer = setInterval(() => {
      ["red", "blue"].forEach((fillStyle, i) => Object.assign(context, { fillStyle }).fillRect(48 * i, 0, 48, 64));
    }, 30);
    const recorder = new MediaRecorder(canvas.captureStream(), { mimeType: "video/webm;codecs=vp8" });
    const pieces = [];
    recorder.ondataavailable = ({ data }) => data.size && pieces.push(data) === 5 && recorder.stop();
    recorder.start(100);
    await new Promise((resolve) => (recorder.onstop = resolve));
    clearInterval(timer);
    return [...new Uint8Array(await new Blob(pieces).arrayBuffer())];
  });
  return Buffer.from(bytes);
}

/** One pixel, red and then green, for 0.2 s each. */
const GIF = Buffer.from(
  "474946383961" +
    "01000100800000" +
    "ff000000ff00" +
    ["44", "4c"].map((code) => `21f90400140000002c0000000001000100000202${code}0100`).join("") +
    "3b",
  "hex",
);

async function drop(page, name, type, bytes) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(file.bytes)], file.name, { type: file.type }));
      return transfer;
    },
    { name, type, bytes: [...bytes] },
  );
  await page.dispatchEvent(".stage", "drop", { dataTransfer });
}

const fakeCamera = ["--use-fake-device-for-media-stream", `--use-file-for-fake-video-capture=${cameraFile()}`];

panelSuite(
  "the panel's painting, images and video",
  (test) => {
    test("the mouse paints and erases, and a second panel adds to the same picture", async (t, open) => {
      const daemon = await start(t, { startup: [solid("blue")] });
      const page = await open(daemon, "create");
      await press(page, "Red");
      await page.mouse.move(...(await pointOf(page, daemon, 1)));
      await page.mouse.down();
      await page.mouse.move(...(await pointOf(page, daemon, 4)));
      await page.mouse.up();
      await daemon.untilShown([BLUE, RED, RED, RED, RED, BLUE].flat());
      await choose(page, "Eraser");
      await clickLed(page, daemon, 2);
      await daemon.untilShown([BLUE, RED, BLUE, RED, RED, BLUE].flat());
      await press(page, "Undo");
      await daemon.untilShown([BLUE, RED, RED, RED, RED, BLUE].flat());

      const other = await open(daemon, "create");
      await press(other, "Green");
      await clickLed(other, daemon, 0);
      await daemon.untilShown([GREEN, RED, RED, RED, RED, BLUE].flat());
      await press(other, "Fill");
      await daemon.untilShown(all(GREEN));
      await press(page, "Clear");
      await untilEqual(() => layerNames(daemon), ["main"]);
    });

    test("a finger paints on a phone, without scrolling the page", async (t, open) => {
      const daemon = await start(t, { chips: [chip("LP5864")] });
      const page = await open(daemon, "create", PHONE);
      await press(page, "Red");
      const screen = await page.context().newCDPSession(page);
      for (const [type, index] of [
        ["touchStart", 20],
        ["touchMove", 14],
        ["touchMove", 2],
      ]) {
        const [x, y] = await pointOf(page, daemon, index);
        await screen.send("Input.dispatchTouchEvent", { type, touchPoints: [{ x, y }] });
      }
      await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
      await daemon.untilShown(Array.from({ length: 24 }, (_, i) => (i % 6 === 2 ? RED : BLACK)).flat());
      assert.equal(await page.evaluate(() => scrollY), 0);
    });

    test("a dropped PNG or GIF plays, and another file is refused in words", async (t, open) => {
      const daemon = await start(t);
      const page = await open(daemon, "effects", { allow: /status of 400/ });
      const name = HOSTILE.replaceAll("/", "");
      await drop(page, `${name}.png`, "image/png", png(halves([255, 0, 0], [0, 0, 255])));
      await daemon.untilShown(halves(RED, BLUE));
      await labelled(page, "Add an image").setInputFiles({ name: "blink.gif", mimeType: "image/gif", buffer: GIF });
      for (const color of [RED, GREEN, RED]) await daemon.untilShown(all(color));
      await drop(page, "notes.txt", "text/plain", Buffer.from("not a picture"));
      assert.match(await card(page, "Images").getByRole("alert").textContent(), /^“notes” was not stored: .*PNG/);
      await press(page, `${name} 6×1`);
      await daemon.untilShown(halves(RED, BLUE));
      await remove(page, name);
      await daemon.untilShown(all(BLACK));
    });

    test("a video file streams to the display or a zone, until it is stopped", async (t, open) => {
      const daemon = await start(t, { zones: { end: { x: 4 } }, startup: [solid("lime")] });
      const page = await open(daemon, "create");
      await drop(page, "broken.webm", "video/webm", Buffer.from("not a film"));
      await see(card(page, "Video"), "This browser cannot play “broken.webm”");
      await labelled(page, "Play a video").setInputFiles({
        name: "film.webm",
        mimeType: "video/webm",
        buffer: await recordVideo(page),
      });
      await untilNear(daemon, halves(RED, BLUE));
      await pick(page, "Zone", "end");
      await untilNear(daemon, [GREEN, GREEN, GREEN, GREEN, RED, BLUE].flat());
      await press(page, "Stop");
      await daemon.untilShown(all(GREEN));
    });

    test("the camera streams as a mirror, outlasts a restart, and is let go with its layer", async (t, open) => {
      const first = await start(t);
      const page = await open(first, "create", {
        permissions: ["camera"],
        allow: /ERR_CONNECTION|WebSocket connection/,
      });
      await press(page, "Camera");
      await untilNear(first, halves(BLUE, RED));
      const track = await page.evaluateHandle(() => document.querySelector("video").srcObject.getTracks()[0]);
      const daemon = await restart(t, first, { listen: `127.0.0.1:${first.port}` });
      Object.assign(daemon, { port: first.port, url: first.url });
      await untilNear(daemon, halves(BLUE, RED));
      await openTab(page, "Layers");
      await press(page, "Remove camera");
      await untilEqual(() => track.evaluate(({ readyState }) => readyState), "ended");
      await daemon.untilShown(all(BLACK));
    });
  },
  { args: ["--disable-gpu", "--disable-quic", "--disable-sync", ...fakeCamera] },
);

// The live matrix, power and brightness, the gallery, the controls, and copying a look.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { BUILD, chip, start, until, untilEqual } from "../e2e/support/daemon.js";
import { all, BLACK, BLUE, GREEN, RED, solid } from "../e2e/support/scenes.js";
import { card, choose, drawn, HOSTILE, labelled, panelSuite, pick, press, role, see, type } from "./support/panel.js";

const WHITE = [65535, 65535, 65535];
const tile = (page, effect) => card(page, "Effects").getByRole("button", { name: new RegExp(`^${effect}$`, "i") });
const pictureOf = (canvas) => canvas.evaluate((element) => element.toDataURL());

/** Waits until a canvas has shown so many different pictures. */
async function untilPictures(canvas, count) {
  const pictures = new Set();
  await until(async () => pictures.add(await pictureOf(canvas)).size >= count, `${count} pictures`);
}

panelSuite("the panel's effects", (test) => {
  test("each LED is drawn where it is, in its colour and with its glow, and a gap stays empty", async (t, open) => {
    const map = [{ line: 0, sinks: [0, 1, 2] }, null, { line: 0, sinks: [3, 4, 5] }];
    const ring = chip("LP5862", { name: "dial", spi: "/dev/spidev0.1", ring: 12, x: 0, y: 1, origin: [6, 0] });
    const daemon = await start(t, { chips: [chip("LP5861", { map }), ring] });
    await daemon.call("layer.set", solid("#ff8000", { zone: [0] }));
    await daemon.call("layer.set", solid("#0000ff", { name: "three o'clock", zone: [15] }));
    const page = await open(daemon);
    await see(page, "Simulated");
    await untilEqual(() => drawn(page, daemon, 0), [255, 128, 0, 255]);
    await untilEqual(() => drawn(page, daemon, 15), [0, 0, 255, 255]);
    const [red, green, blue, alpha] = await drawn(page, daemon, 2);
    assert.ok(red === green && green === blue && red < 50 && alpha === 255, "a dark LED is grey");
    const pitch = (await page.locator(".board").boundingBox()).width / 12;
    assert.equal((await drawn(page, daemon, 0, { aside: pitch }))[3], 0);
    const glow = await drawn(page, daemon, 0, { canvas: ".glow", aside: pitch / 2 });
    assert.ok(glow[0] === 255 && Math.abs(glow[1] - 128) < 10 && glow[2] === 0 && glow[3] > 10, String(glow));
  });

  test("the matrix and the thumbnails move, unless motion is reduced", async (t, open) => {
    const daemon = await start(t, { startup: [{ effect: "rainbow" }] });
    const page = await open(daemon);
    const previews = [];
    page.on("websocket", (socket) => previews.push(new URL(socket.url()).searchParams.get("fps")));
    const thumbnail = tile(page, "rainbow").locator("canvas");
    await until(() =>
      thumbnail.evaluate((canvas) =>
        canvas
          .getContext("2d")
          .getImageData(6, 6, 1, 1)
          .data.slice(0, 3)
          .some((level) => level > 200),
      ),
    );
    const still = await pictureOf(thumbnail);
    await untilPictures(page.locator(".discs"), 3);
    assert.equal(await pictureOf(thumbnail), still);

    await page.emulateMedia({ reducedMotion: "no-preference" });
    await untilPictures(thumbnail, 5);
    await until(() => previews.at(-1) >= 60);
    await press(page, "Reduce motion");
    await until(() => previews.at(-1) === "1");
  });

  test("power and brightness reach the chips, and a second panel follows", async (t, open) => {
    const daemon = await start(t, { startup: [solid("red")] });
    const [page, other] = [await open(daemon), await open(daemon)];
    await role(page, "slider", "Brightness").fill("50");
    // L* 50 is 18.42% of the light.
    await daemon.untilShown(all([12071, 0, 0]));
    await untilEqual(() => role(other, "slider", "Brightness").inputValue(), "50");
    await role(other, "switch", "Power").click();
    await daemon.untilShown(all(BLACK));
    await page.getByRole("switch", { name: "Power", checked: false }).click();
    await type(page, "Brightness, exactly", "100");
    await daemon.untilShown(all(RED));

    await press(page, "Green");
    await untilEqual(() => labelled(other, "Colour").inputValue(), "#00ff00");
    await tile(other, "fire").click();
    await card(page, "Fire").waitFor();
    assert.equal(await tile(page, "fire").getAttribute("aria-pressed"), "true");
  });

  test("every effect has a tile, and a control for each parameter", async (t, open) => {
    const daemon = await start(t);
    const page = await open(daemon);
    const { effects } = await daemon.call("effects.list");
    assert.equal(await page.locator(".gallery .tile").count(), effects.length);
    for (const { name, description, params } of effects) {
      await page.locator(".gallery .tile", { hasText: new RegExp(`^${name}$`) }).dispatchEvent("click");
      await see(page.locator(".under"), description);
      assert.equal(await page.locator(".under .field").count(), params.length, name);
    }
    await choose(page, "Status");
    assert.equal(
      await page.locator(".gallery .tile:visible").count(),
      effects.filter(({ group }) => group === "status").length,
    );
  });

  test("sliders, colours, choices, palettes, text and JSON act on the LEDs", async (t, open) => {
    const daemon = await start(t);
    const page = await open(daemon);
    await tile(page, "progress").click();
    await labelled(page, "Colour").fill("#0000ff");
    await daemon.untilShown([BLUE, BLUE, BLUE, BLACK, BLACK, BLACK].flat());
    await choose(page, "left");
    await role(page, "slider", "Colour, hue").fill("120");
    await daemon.untilShown([BLACK, BLACK, BLACK, GREEN, GREEN, GREEN].flat());
    const box = await role(page, "slider", "Value").boundingBox();
    await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
    await page.mouse.down();
    await page.mouse.move(box.x + box.width, box.y + box.height / 2, { steps: 5 });
    await daemon.untilShown(all(GREEN));
    await page.mouse.up();
    await press(page, "Reset to the defaults");
    await untilEqual(() => labelled(page, "Value, exactly").inputValue(), "50");

    await tile(page, "gradient").click();
    await choose(page, "grayscale");
    await until(async () =>
      (await daemon.shown()).every((level, i, shown) => Math.abs(level - shown[i - (i % 3)]) < 50),
    );
    await choose(page, "your own");
    for (let i = 0; i < 3; i++) await press(page, "Remove a colour");
    await labelled(page, "Palette, colour 1").fill("#ff0000");
    await until(async () => (await daemon.shown()).every((level, i) => Math.abs(level - RED[i % 3]) < 50));

    await tile(page, "text").click();
    await labelled(page, "Text").fill("");
    await daemon.untilShown(all(BLACK));
    await labelled(page, "Text").pressSequentially("E E");
    await until(
      async () => (await daemon.call("layer.get")).params.text === "E E" && (await daemon.shown()).some(Boolean),
    );

    await tile(page, "keyframes").click();
    await type(page, "Keyframes", '[{"time_ms": 0, "color": "white"}]');
    await daemon.untilShown(all(WHITE));
  });

  test("a refused value is explained beside its control, and changes nothing", async (t, open) => {
    const daemon = await start(t, { startup: [solid("red")] });
    const page = await open(daemon);
    const error = page.locator(".field", { has: labelled(page, "Colour") }).getByRole("alert");
    await type(page, "Colour, by code or name", "reddish");
    assert.match(await error.textContent(), /^"reddish" is not a colour/);
    await daemon.untilShown(all(RED));
    await type(page, "Colour, by code or name", "blue");
    await daemon.untilShown(all(BLUE));
    await error.waitFor({ state: "detached" });
  });

  test("the copied commands make the same layer when a shell runs them", async (t, open) => {
    const daemon = await start(t, { startup: [solid("blue")] });
    const page = await open(daemon, "", { permissions: ["clipboard-read", "clipboard-write"] });
    const env = { PATH: `${BUILD}:${process.env.PATH}`, LP586XD_ADDRESS: `127.0.0.1:${daemon.port}` };
    const name = `--${HOSTILE}`;
    const look = async () => ({ ...(await daemon.call("layer.get", { name })), source: null, start_us: null });
    const looks = [
      {
        effect: "text",
        params: { text: `[${HOSTILE}`, color: "#123456789abc", speed: 0 },
        zone: [4, 1],
        priority: -3,
        opacity: 0.25,
        pinned: true,
      },
      { effect: "gradient", params: { palette: ["red", "lime"] }, blend: "add" },
    ];
    for (const settings of looks) {
      for (const tool of ["lp586xctl", "curl"]) {
        await daemon.call("layer.clear", { name });
        await daemon.call("layer.set", { name, ...settings });
        const wanted = await look();
        await pick(page, "Layer", name);
        await card(page, settings.effect === "text" ? "Text" : "Gradient").waitFor();
        await press(page, `Copy as ${tool}`);
        await until(async () => (await page.evaluate(() => navigator.clipboard.readText())).startsWith(tool));
        await daemon.call(
          "layer.set",
          solid("white", { name, zone: [0], priority: 9, opacity: 0.5, blend: "max", pinned: false }),
        );
        execFileSync("sh", ["-c", await page.evaluate(() => navigator.clipboard.readText())], { env, stdio: "pipe" });
        assert.deepEqual(await look(), wanted);
      }
    }
  });
});

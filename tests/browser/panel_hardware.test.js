// Chips, faults, plots, inputs and storage.
import assert from "node:assert/strict";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chip, scratch, start, until, untilEqual } from "../e2e/support/daemon.js";
import { all, BLACK, BLUE, GREEN, RED, solid } from "../e2e/support/scenes.js";
import { freeInputPort, udp } from "../e2e/support/senders.js";
import {
  audit,
  card,
  choose,
  clickLed,
  HOSTILE,
  labelled,
  openTab,
  panelSuite,
  PHONE,
  press,
  role,
  see,
  submit,
  type,
} from "./support/panel.js";

const factsOf = (scope) =>
  scope
    .locator("dl > div")
    .evaluateAll((pairs) => pairs.map((pair) => [...pair.children].map((part) => part.textContent).join(" ")));

/** An E1.31 data packet of six red pixels. */
function sacnPacket(universe, sequence) {
  const packet = Buffer.alloc(126 + 18);
  packet.write("\0\x10\0\0ASC-E1.17", "latin1");
  for (const at of [16, 38, 115]) packet.writeUInt16BE(0x7000 | (packet.length - at), at);
  packet.writeUInt32BE(4, 18);
  packet.fill(7, 22, 38);
  packet.writeUInt32BE(2, 40);
  packet.write(HOSTILE, 44);
  packet.set([100, 0, 0, sequence, 0, 0, universe], 108);
  packet.set([2, 0xa1, 0, 0, 0, 1, 0, 19, 0, ...all([255, 0, 0])], 117);
  return packet;
}

panelSuite("the panel's hardware", (test) => {
  test("a click lights an LED and names its wiring, until the tab is left", async (t, open) => {
    const daemon = await start(t, { chips: [chip("LP5862", { order: "GRB" })], startup: [solid("blue")] });
    const page = await open(daemon, "hardware");
    const only = (color) => Array.from({ length: 12 }, (_, i) => (i === 8 ? color : BLUE)).flat();
    await clickLed(page, daemon, 8);
    await daemon.untilShown(only([65535, 65535, 65535]));
    assert.deepEqual((await factsOf(card(page, "LED 8"))).sort(), [
      "Blue sink CS8",
      "Chip a",
      "Green sink CS6",
      "Line SW1",
      "Red sink CS7",
    ]);
    await choose(page, "Green");
    await daemon.untilShown(only(GREEN));
    await openTab(page, "Presets");
    await daemon.untilShown(only(BLUE));
  });

  test("injected faults are found, marked on the LED, and mended", async (t, open) => {
    const daemon = await start(t, { startup: [solid("red")] });
    const page = await open(daemon, "hardware");
    const row = role(page, "listitem", "a");
    await see(row, "OK");
    await clickLed(page, daemon, 2);
    await choose(page, "Green");
    await press(page, "Open");
    await clickLed(page, daemon, 4);
    await press(page, "Short");
    await press(page, "Stop lighting it");
    await press(page, "Self-test");
    await see(page, "2 faults found");
    await see(row, "LED 2 green is open (line 0, sink 7)");
    await see(row, "LED 4 green is shorted (line 0, sink 13)");
    assert.deepEqual(
      await page.locator(".board .fault circle").evaluateAll((marks) => marks.map((mark) => mark.cx.baseVal.value)),
      [3, 5],
    );
    await role(page, "link", "2 faults").waitFor();

    await row.locator("summary").first().click();
    await press(row, "Mend LEDs");
    await press(row, "Test this chip");
    await see(row, "No faults found");
    await untilEqual(() => page.locator(".board .fault").count(), 0);
    await press(row, "Brown-out");
    await until(async () => (await factsOf(row)).includes("Resets 1"));
    await press(row, "Unplug");
    await role(page, "link", "1 chip offline").waitFor();
    assert.equal(await page.locator(".board .offline").count(), 6);
    await press(row, "Plug in");
    await see(row, /^OK$/);
    await daemon.untilShown(all(RED));
  });

  test("tuning reaches the registers, and the plots follow the current", async (t, open) => {
    const daemon = await start(t, { startup: [solid("red")] });
    const page = await open(daemon, "hardware");
    const row = role(page, "listitem", "a");
    const current = page.locator(".plot", { hasText: "Current" });
    const registers = () => daemon.call("chip.registers");
    const plottedMa = async () => parseInt(await current.locator(".value").textContent());
    const fullMa = await until(plottedMa);
    assert.ok(fullMa > 80 && fullMa < 100, `six dots of 15 mA, not ${fullMa}`);
    await row.locator("summary").first().click();
    await row.getByText("Tuning").click();
    await type(row, "Current, exactly", "99");
    assert.match(await row.getByRole("alert").textContent(), /^99 is not allowed.*15/);
    await type(row, "Current, exactly", "5");
    await until(async () => Math.abs((await registers()).dots[0].peak_ma - 5) < 0.1);
    await until(async () => (await plottedMa()) < fullMa / 2);
    const heights = (await current.locator(".trace").getAttribute("d"))
      .split("L")
      .map((point) => Number(point.split(" ")[1]));
    assert.ok(heights.at(-1) > Math.min(...heights), "the trace has fallen");
    assert.deepEqual(await page.locator(".plot figcaption").allTextContents(), [
      "Frame rate",
      "VSYNC lateness",
      "Bus load",
      "Current",
    ]);

    await role(row, "switch", "Phase shift").check();
    await until(async () => (await registers()).fields.PWM_Phase_Shift === 1);
    await row.getByText("Registers").click();
    await until(async () => (await factsOf(row)).includes("PWM_Phase_Shift 1"));
    await daemon.call("chip.set", { dots_off: [0] });
    await until(async () => (await labelled(row, "Dots off").inputValue()) !== "[]");
    await daemon.untilShown([BLACK, RED, RED, RED, RED, RED].flat());
    await press(row, "Back to the configuration");
    await daemon.untilShown(all(RED));
    await untilEqual(() => labelled(row, "Current, exactly").inputValue(), "15");
  });

  test("an input shows its source, the rate, and why packets are dropped", async (t, open) => {
    const port = await freeInputPort();
    const daemon = await start(t, { inputs: { sacn: { listen: `127.0.0.1:${port}` } } });
    const page = await open(daemon, "hardware", PHONE);
    const inputs = card(page, "Inputs");
    await see(inputs, "Waiting");
    const sender = await udp(t);
    let sequence = 0;
    const timer = setInterval(
      () => [1, 3].forEach((universe) => sender.send(sacnPacket(universe, sequence++ % 256), port, "127.0.0.1")),
      100,
    );
    try {
      await daemon.untilShown(all(RED));
      await see(inputs, "Receiving");
      await see(inputs, HOSTILE);
      await see(inputs, /^[1-9]\d* fps · [1-9]\d* packets\/s$/);
      await see(inputs, /Dropped: \d+ wrong universe\. The last, from 127\.0\.0\.1 .*: universe 3 was sent/);
      await audit(page, "an input");
    } finally {
      clearInterval(timer);
    }
  });

  test("a damaged file and a failed write are told", async (t, open) => {
    const folder = scratch();
    const presets = join(folder, "state", "presets");
    mkdirSync(presets, { recursive: true });
    writeFileSync(join(presets, "1.json"), "{");
    const daemon = await start(t, {}, { folder });
    const page = await open(daemon, "presets");
    await role(page, "link", "1 bad file").click();
    await see(card(page, "Daemon"), /1\.json could not be read, and is now .*aside-1/);

    rmSync(presets, { recursive: true });
    writeFileSync(presets, "");
    await openTab(page, "Presets");
    await press(page, "Save preset");
    await labelled(page, "Name").fill("lost");
    await press(page, "Save");
    await page.getByRole("dialog").getByRole("alert").waitFor();
    await submit(page, "Cancel");
    await role(page, "link", "Not saving").click();
    await see(card(page, "Daemon"), /^Saving failed: .*directory/);
  });
});

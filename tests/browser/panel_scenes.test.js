// The layer stack, presets, playlists and the schedule.
import assert from "node:assert/strict";
import { start, until, untilEqual } from "../e2e/support/daemon.js";
import { all, BLACK, BLUE, GREEN, RED, solid } from "../e2e/support/scenes.js";
import {
  card,
  clickLed,
  HOSTILE,
  labelled,
  openTab,
  panelSuite,
  pick,
  press,
  remove,
  role,
  see,
  submit,
} from "./support/panel.js";

const zones = { wan: { pixels: [0] } };
const savePreset = (daemon, name, color) => daemon.call("preset.save", { name, layers: [solid(color)] });

panelSuite("the panel's scenes", (test) => {
  test("layers are added, mixed, reordered and removed", async (t, open) => {
    const daemon = await start(t, { zones, startup: [solid("blue")] });
    const page = await open(daemon, "layers");
    await press(page, "Add a layer");
    await labelled(page, "Name").fill("main");
    await press(page, "Add");
    await see(page.getByRole("dialog"), "There is already a layer called “main”");
    await labelled(page, "Name").fill(HOSTILE);
    await pick(page.getByRole("dialog"), "Zone", "wan");
    await submit(page, "Add");
    await role(page, "link", `Edit ${HOSTILE}`).click();
    await press(page, "Red");
    await daemon.untilShown([RED, BLUE, BLUE, BLUE, BLUE, BLUE].flat());

    await openTab(page, "Layers");
    assert.deepEqual(await page.locator(".layer h3").allTextContents(), [HOSTILE, "main"]);
    const row = role(page, "listitem", HOSTILE);
    await pick(row, "Zone", "Whole display");
    await role(row, "slider", "Opacity").fill("20");
    await daemon.untilShown(all([13107, 0, 52428]));
    await pick(row, "Blend", "Add");
    await daemon.untilShown(all([13107, 0, 65535]));
    await press(row, `Lower ${HOSTILE}`);
    await daemon.untilShown(all(BLUE));
    await untilEqual(() => page.locator(".layer h3").allTextContents(), ["main", HOSTILE]);
    await press(row, `Raise ${HOSTILE}`);
    await daemon.untilShown(all([13107, 0, 65535]));
    await press(page, "Remove main");
    await daemon.untilShown(all([13107, 0, 0]));
  });

  test("the stack says why an LED is red, who did it, and for how much longer", async (t, open) => {
    const daemon = await start(t, { zones, startup: [solid("blue")] });
    const page = await open(daemon, "layers");
    const { source } = await daemon.call(
      "layer.set",
      solid("red", { name: "wan-down", zone: "wan", priority: 200, ttl_ms: 600_000 }),
    );
    const row = role(page, "listitem", "wan-down");
    await see(row, `priority 200 · from ${source}`);
    await see(row, /^9 min \d+ s left$/);
    assert.equal(await role(row, "combobox", "Zone").inputValue(), "wan");
    await clickLed(page, daemon, 0);
    const why = card(page, "Why this colour?");
    await see(why, "LED 0 · #ff0000");
    const parts = await why.getByRole("listitem").allTextContents();
    assert.match(parts.join("\n"), /^wan-down.*100% of the light\nmain.*from startup.*covered$/);
    await daemon.call("layer.set", { name: "wan-down", ttl_ms: 1 });
    await row.waitFor({ state: "detached" });
    await see(why, "LED 0 · #0000ff");
  });

  test("a preset is saved, loaded and deleted, and a second panel follows", async (t, open) => {
    const daemon = await start(t, { startup: [solid("red")] });
    const [page, other] = [await open(daemon, "presets"), await open(daemon, "presets")];
    await press(page, "Save preset");
    await labelled(page, "Name").fill("é".repeat(64));
    await press(page, "Save");
    assert.match(await page.getByRole("dialog").getByRole("alert").textContent(), /127/);
    await labelled(page, "Name").fill(HOSTILE);
    await role(page, "switch", "Keep the brightness too").check();
    await submit(page, "Save");
    await daemon.call("layer.set", solid("blue"));
    await daemon.call("output.set", { brightness: 0.5 });
    await daemon.untilShown(all([0, 0, 12071]));
    await press(other, `${HOSTILE} solid`);
    await daemon.untilShown(all(RED));
    await page.getByRole("button", { name: HOSTILE, pressed: true }).waitFor();
    await remove(page, HOSTILE);
    await see(other, "Save a look that you like");
    assert.deepEqual((await daemon.call("presets.list")).presets, []);
  });

  test("a playlist is made, played, edited, stopped and deleted", async (t, open) => {
    const daemon = await start(t);
    await savePreset(daemon, "a", "red");
    await savePreset(daemon, "b", "lime");
    const page = await open(daemon, "presets");
    await press(page, "New playlist");
    await labelled(page, "Name").fill(HOSTILE);
    await labelled(page, "Seconds").first().fill("0.1");
    await labelled(page, "Fade in seconds").first().fill("0");
    await labelled(page, "Seconds").last().fill("600");
    await submit(page, "Save");
    await press(page, `Play ${HOSTILE}`);
    await daemon.untilShown(all(GREEN));
    await see(page, /^b · 9 min \d+ s left$/);
    await press(page, `Stop ${HOSTILE}`);
    await until(async () => (await daemon.call("playlists.list")).playing === null);

    await press(page, `Edit ${HOSTILE}`);
    await role(page, "button", "Play earlier").last().click();
    await role(page, "switch", "Repeat").uncheck();
    await submit(page, "Save");
    const [{ entries, repeat }] = (await daemon.call("playlists.list")).playlists;
    assert.deepEqual(
      [entries.map((entry) => [entry.preset, entry.duration_ms]), repeat],
      [
        [
          ["b", 600_000],
          ["a", 100],
        ],
        false,
      ],
    );
    await remove(page, HOSTILE);
    await untilEqual(async () => (await daemon.call("playlists.list")).playlists, []);
  });

  test("the schedule is edited, and its entry acts", async (t, open) => {
    const daemon = await start(t);
    await savePreset(daemon, HOSTILE, "red");
    const page = await open(daemon, "presets");
    const entries = async () => (await daemon.call("schedule.get")).entries;
    await press(page, "Add an entry");
    await labelled(page, "Time").fill("06:45");
    for (const day of ["Sat", "Sun"]) await page.getByText(day, { exact: true }).click();
    await pick(page, "Power", "Turn on");
    await pick(page, "Show", `${HOSTILE} (preset)`);
    await submit(page, "Save");
    await see(page, "Weekdays · 2 s fade");
    await press(page, "Edit the entry at 06:45");
    await labelled(page, "Brightness, in %").fill("50");
    await labelled(page, "Fade, in seconds").fill("0");
    await submit(page, "Save");
    await see(page, `Turn on, brightness 50%, show “${HOSTILE}”`);
    const [{ days, time, ...actions }] = await entries();
    assert.deepEqual([time.slice(0, 5), days], ["06:45", ["mon", "tue", "wed", "thu", "fri"]]);
    await remove(page, "the entry at 06:45");
    await untilEqual(entries, []);

    // The form takes whole minutes, so the same actions are set again for each of the coming seconds.
    await daemon.untilShown(all(BLACK));
    const now = Date.parse(`${(await daemon.call("schedule.get")).now}Z`);
    const soon = Array.from({ length: 20 }, (_, i) => ({
      ...actions,
      time: new Date(now + 1000 * (i + 1)).toISOString().slice(11, 19),
    }));
    await daemon.call("schedule.set", { entries: soon });
    await daemon.untilShown(all([12071, 0, 0]));
  });
});

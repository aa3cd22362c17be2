// The page as a whole: its weight, its policy, and its use on any screen and by any means.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT, start, until } from "../e2e/support/daemon.js";
import { ask } from "../e2e/support/http.js";
import { all, BLACK, png, solid, upload } from "../e2e/support/scenes.js";
import {
  audit,
  clickLed,
  DESKTOP,
  HOSTILE,
  openTab,
  panelSuite,
  PHONE,
  press,
  role,
  see,
  submit,
  TABS,
} from "./support/panel.js";

/** The demo board, with something of everything under a long and hostile name. */
async function startFurnished(t) {
  const daemon = await start(t, null, { args: ["--demo"] });
  const name = HOSTILE.replaceAll("/", "") + "W".repeat(70);
  await upload(daemon, name, png([255, 0, 0]));
  await daemon.call("layer.set", { effect: "clock" });
  await daemon.call("preset.save", { name });
  await daemon.call("playlist.save", { name, entries: [{ preset: name, duration_ms: 600_000 }] });
  await daemon.call("playlist.play", { name });
  await daemon.call("schedule.set", { entries: [{ time: "03:00", days: ["mon"], playlist: name }] });
  await daemon.call("layer.set", { name, effect: "text", params: { text: name }, ttl_ms: 600_000 });
  await daemon.call("sim.fault", { name: "bar", fault: "unplug" });
  return { daemon, name };
}

async function tabTo(page, control) {
  await until(
    async () => (await control.evaluate((element) => element === document.activeElement)) || page.keyboard.press("Tab"),
    "the focus",
  );
}

panelSuite("the panel's page", (test) => {
  test("it is under 100 kB, loads nothing from elsewhere, and runs no inline script", async (t, open) => {
    const daemon = await start(t);
    const page = await open(daemon, "", { allow: /Content Security Policy/ });
    for (const tab of TABS) await openTab(page, tab);
    const urls = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
    assert.deepEqual(
      urls.filter((url) => !url.startsWith(`${daemon.url}/`)),
      [],
    );
    const paths = new Set(["/", ...urls.map((url) => new URL(url).pathname).filter((path) => path !== "/rpc")]);
    let bytes = 0;
    for (const path of paths)
      bytes += (await ask(daemon, path, { headers: { "Accept-Encoding": "gzip" } })).body.length;
    t.diagnostic(`${paths.size} files, ${bytes} bytes`);
    assert.ok(bytes < 100_000, `${bytes} bytes`);

    const modules = readdirSync(join(ROOT, "web"), { recursive: true }).filter((path) => /\/.*\.js$/.test(path));
    const preloaded = await page
      .locator("link[rel=modulepreload]")
      .evaluateAll((links) => links.map((link) => link.getAttribute("href")));
    assert.deepEqual(preloaded.sort(), modules.sort(), "index.html preloads every module");
    await page.evaluate(() =>
      document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = true" })),
    );
    assert.equal(await page.evaluate(() => window.ran), undefined);
  });

  for (const [size, screen, colorScheme] of [
    ["phone", PHONE, "light"],
    ["desktop", DESKTOP, "dark"],
  ]) {
    test(`every view fits a ${size} and passes axe in both themes, and hostile names stay text`, async (t, open) => {
      const { daemon, name } = await startFurnished(t);
      const page = await open(daemon, "", { ...screen, colorScheme });
      const forms = { Layers: ["Add a layer"], Presets: [`Edit ${name}`, "Edit the entry at 03:00"] };
      for (const tab of TABS) {
        await openTab(page, tab);
        if (tab === "Layers" || tab === "Hardware") await clickLed(page, daemon, 30);
        if (tab === "Hardware")
          for (const fold of [0, 1]) await role(page, "listitem", "left").locator("summary").nth(fold).click();
        await see(
          page.locator(".view:not([hidden])"),
          { Effects: `under “${name}”`, Layers: "LED 30", Hardware: "Phase shift" }[tab] ?? name,
        );
        await audit(page, `${tab}, ${colorScheme}`);
        await page.emulateMedia({ colorScheme: colorScheme === "dark" ? "light" : "dark" });
        await audit(page, `${tab}, not ${colorScheme}`);
        await page.emulateMedia({ colorScheme });
        for (const form of forms[tab] ?? []) {
          await press(page, form);
          await audit(page, form);
          await submit(page, "Cancel");
        }
        for (const control of [role(page, "switch", "Power"), role(page, "slider", "Brightness")]) {
          await page.evaluate(() => scrollTo(0, 10_000));
          const { y } = await control.boundingBox();
          assert.ok(y >= 0 && y < 80, `in reach on ${tab}`);
        }
      }
      assert.equal(await page.locator("main img").count(), 0);
    });
  }

  test("the theme follows the system until it is switched, and the choice is kept", async (t, open) => {
    const page = await open(await start(t), "", { colorScheme: "dark" });
    const isDark = () => page.evaluate(() => parseInt(getComputedStyle(document.body).backgroundColor.slice(4)) < 128);
    assert.ok(await isDark());
    await press(page, "Switch between light and dark");
    await page.reload();
    await page.locator(".stage").waitFor();
    assert.ok(!(await isDark()));
  });

  test("the keyboard alone dims, changes tab, paints, and keeps its place in a list that moves", async (t, open) => {
    const daemon = await start(t);
    const page = await open(daemon);
    await tabTo(page, role(page, "link", "Create"));
    await page.keyboard.press("Enter");
    await tabTo(page, page.getByRole("application"));
    for (const key of ["ArrowRight", "ArrowRight", "Enter", "Shift+ArrowRight"]) await page.keyboard.press(key);
    await daemon.untilShown([0, 1, 1, 0, 0, 0].flatMap((isLit) => BLACK.map(() => 65535 * isLit)));
    await see(page.getByRole("status"), "LED 2");
    await tabTo(page, role(page, "slider", "Brightness"));
    await page.keyboard.press("Home");
    await daemon.untilShown(all(BLACK));

    for (const name of ["a", "b", "c"]) await daemon.call("layer.set", solid("red", { name }));
    await openTab(page, "Layers");
    await tabTo(page, role(page, "button", "Raise a"));
    for (const order of ["paint,c,a,b", "paint,a,c,b"]) {
      await page.keyboard.press("Space");
      await until(async () => String(await page.locator(".layer h3").allTextContents()) === order, order);
    }
  });
});

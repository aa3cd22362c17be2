// Opens the panel of a real daemon. A test fails if a page logs an error that the test did not allow.
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import axe from "axe-core";
import { until } from "../../e2e/support/daemon.js";
import { launch } from "./chromium.js";

export const DESKTOP = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };
export const TABS = ["Effects", "Layers", "Presets", "Create", "Hardware"];

/** Markup, quotes for a shell, a path and a query, all in one name. */
export const HOSTILE = `<img src=x onerror=alert(1)>'"$(id)/../?#&+%`;

/**
 * Tests that share one browser. `define` gets a `test` whose bodies take the test's context, and open().
 * Motion is reduced unless a test asks for it, which spares the CPU.
 */
export function panelSuite(title, define, launchOptions) {
  describe(title, () => {
    let browser;
    before(async () => (browser = await launch(launchOptions)));
    after(() => browser.close());
    define((name, body) =>
      it(name, async (t) => {
        const [contexts, errors] = [[], []];
        const open = async ({ url }, tab = "", { allow, ready = true, ...options } = {}) => {
          const context = await browser.newContext({ ...DESKTOP, reducedMotion: "reduce", ...options });
          contexts.push(context);
          const page = await context.newPage();
          page.on(
            "console",
            (message) => message.type() !== "error" || allow?.test(message.text()) || errors.push(message.text()),
          );
          page.on("pageerror", (error) => errors.push(error.stack));
          await page.goto(`${url}/#${tab}`);
          if (ready) await page.locator(".stage").waitFor();
          return page;
        };
        try {
          await body(t, open);
        } finally {
          await Promise.all(contexts.map((context) => context.close()));
          errors.forEach((error) => t.diagnostic(error));
        }
        assert.deepEqual(errors, []);
      }));
  });
}

export const role = (scope, kind, name) => scope.getByRole(kind, { name, exact: true });
export const press = (scope, name) => role(scope, "button", name).click();
export const labelled = (scope, label) =>
  scope.getByLabel(label, { exact: true }).and(scope.locator("input, textarea"));
export const card = (page, title) => role(page, "region", title);
export const see = (scope, text) => scope.getByText(text).first().waitFor();
export const choose = (scope, name) => role(scope, "radio", name).locator("..").click();
export const pick = (scope, name, label) => role(scope, "combobox", name).selectOption({ label });

export async function openTab(page, name) {
  await role(page, "link", name).click();
  await page.locator("nav [aria-current]", { hasText: name }).waitFor();
}

export async function type(scope, label, text) {
  await labelled(scope, label).fill(text);
  await labelled(scope, label).blur();
}

/** Presses a form's button, and waits for the form to go. */
export async function submit(page, verb) {
  await press(page.getByRole("dialog"), verb);
  await page.locator("dialog").waitFor({ state: "detached" });
}

export async function remove(scope, name) {
  await press(scope, `Delete ${name}`);
  await press(scope, `Really delete ${name}`);
}

/** Where an LED should be, in shares of the matrix: its real place, with a margin of one pitch all round. */
async function shareOf(daemon, index) {
  const { pixels } = await daemon.call("info.get");
  return ["x", "y"].map((axis) => {
    const places = pixels.map((led) => led[axis]);
    const low = Math.min(...places);
    return (pixels.find((led) => led.index === index)[axis] - low + 1) / (Math.max(...places) - low + 2);
  });
}

export async function pointOf(page, daemon, index) {
  const [[x, y], box] = await Promise.all([shareOf(daemon, index), page.locator(".board").boundingBox()]);
  return [box.x + x * box.width, box.y + y * box.height];
}

export const clickLed = async (page, daemon, index) => page.mouse.click(...(await pointOf(page, daemon, index)));

/**
 * The r, g, b and alpha that the page has drawn at an LED, or so many pixels to its right. It looks in one step,
 * since the page builds its matrix anew after a lost connection. Empty while there is none.
 */
export async function drawn(page, daemon, index, { canvas = ".discs", aside = 0 } = {}) {
  return page.evaluate(
    ([selector, [x, y], right]) => {
      const element = document.querySelector(selector);
      const box = element?.getBoundingClientRect();
      if (!box?.width) return [];
      const board = document.querySelector(".board").getBoundingClientRect();
      const [left, top] = [board.x + x * board.width + right, board.y + y * board.height];
      const at = [((left - box.x) * element.width) / box.width, ((top - box.y) * element.height) / box.height];
      return [...element.getContext("2d").getImageData(...at, 1, 1).data];
    },
    [canvas, await shareOf(daemon, index), aside],
  );
}

/** Waits for every channel to be near its level, for pictures that went through a video codec. */
export async function untilNear(daemon, expected) {
  let shown;
  const isNear = (level, i) => Math.abs(level - expected[i]) < 65535 * 0.15;
  await until(
    async () => (shown = await daemon.shown()).every(isNear),
    () => `about ${expected}; the last was ${shown}`,
  );
}

/** Fails on what axe-core calls serious or critical, and on a page or a pane that scrolls sideways. */
export async function audit(page, what) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"], preload: false }));
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    serious.flatMap(({ id, nodes }) => nodes.map((node) => `${what}: ${id}: ${node.html} ${node.failureSummary}`)),
    [],
  );
  const tooWide = await page.evaluate(() =>
    [...document.querySelectorAll("header, .card:not(.open), .legend, dialog")]
      .filter((box) => box.scrollWidth > box.clientWidth)
      .map((box) => box.textContent),
  );
  assert.deepEqual(tooWide, [], what);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), page.viewportSize().width, what);
}

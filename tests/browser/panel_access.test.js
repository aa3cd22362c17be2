// Tokens, proxies, lost connections and reloads.
import assert from "node:assert/strict";
import { chip, start, untilEqual } from "../e2e/support/daemon.js";
import { bearer, READ_TOKEN, TOKEN, tokenFile } from "../e2e/support/http.js";
import { all, BLUE, GREEN, png, RED, restart, solid } from "../e2e/support/scenes.js";
import { audit, card, drawn, labelled, openTab, panelSuite, PHONE, press, role, see } from "./support/panel.js";
import { startProxy } from "./support/proxy.js";

/** The browser itself logs these. */
const REFUSED = /status of 401/;
const UNREACHABLE = /ERR_CONNECTION|ERR_EMPTY_RESPONSE|WebSocket connection/;

async function startGuarded(t, token) {
  const daemon = await start(t, {
    token_file: tokenFile(token),
    read_token_file: tokenFile(READ_TOKEN),
    startup: [solid("red")],
  });
  return Object.assign(daemon, { headers: bearer(token) });
}

async function giveToken(page, token) {
  await labelled(page, "Token").fill(token);
  await page.keyboard.press("Enter");
}

panelSuite("the panel's connection", (test) => {
  test("a token is asked for once, and again only if it is wrong or forgotten", async (t, open) => {
    const token = `(${TOKEN})`;
    const daemon = await startGuarded(t, token);
    const page = await open(daemon, "", { ...PHONE, ready: false, allow: REFUSED });
    await giveToken(page, "not-the-token-0123456789");
    await see(page, "That token was not accepted");
    await audit(page, "the token's form");
    await page.keyboard.press("Escape");
    await giveToken(page, ` ${token} `);
    await press(page, "Green");
    await daemon.untilShown(all(GREEN));
    await page.reload();
    await press(page, "Blue");
    await daemon.untilShown(all(BLUE));
    await press(page, "Copy as curl");
    assert.match(await page.locator(".command").textContent(), /^curl -H "Authorization: Bearer \$LP586XD_TOKEN" -d/);
    await openTab(page, "Hardware");
    await press(page, "Forget the token");
    await labelled(page, "Token").waitFor();
  });

  test("the read-only token watches, with the controls off", async (t, open) => {
    const daemon = await startGuarded(t, TOKEN);
    const page = await open(daemon, "", { ready: false, allow: REFUSED });
    await giveToken(page, READ_TOKEN);
    await see(page, "Read-only");
    await untilEqual(() => drawn(page, daemon, 0), [255, 0, 0, 255]);
    for (const control of [
      role(page, "switch", "Power"),
      role(page, "slider", "Brightness"),
      role(page, "button", "Green"),
    ])
      assert.ok(await control.isDisabled());
    assert.ok(await role(page, "button", "Copy as curl").isEnabled());
  });

  test("it works behind a TLS proxy under /leds/, with a long token, and notices a dead line", async (t, open) => {
    const token = "long/".repeat(40);
    const daemon = await startGuarded(t, token);
    const proxy = await startProxy(t, daemon);
    const page = await open(proxy, "create", { ready: false, allow: REFUSED, ignoreHTTPSErrors: true });
    await page.clock.install();
    await giveToken(page, token);
    await labelled(page, "Add an image").setInputFiles({
      name: "green.png",
      mimeType: "image/png",
      buffer: png([0, 255, 0]),
    });
    await daemon.untilShown(all(GREEN));
    await untilEqual(() => drawn(page, daemon, 0), [0, 255, 0, 255]);

    proxy.freeze();
    await daemon.call("layer.set", solid("blue"));
    await untilEqual(async () => {
      await page.clock.fastForward(1000);
      return drawn(page, daemon, 0);
    }, [0, 0, 255, 255]);
    await openTab(page, "Effects");
    await press(page, "Copy as curl");
    assert.ok((await page.locator(".command").textContent()).endsWith(` ${proxy.url}/rpc`));
    assert.deepEqual(proxy.strays, []);
  });

  test("a lost connection is shown, and mends itself with the daemon's new state", async (t, open) => {
    const first = await start(t, { startup: [solid("red")] });
    const page = await open(first, "", { allow: UNREACHABLE });
    await first.stop();
    await see(page, "No connection to the daemon");
    await press(page, "Green");
    await see(card(page, "Solid").getByRole("alert"), "There is no connection to the daemon");
    assert.equal(await labelled(page, "Colour").inputValue(), "#ff0000");

    const config = {
      listen: `127.0.0.1:${first.port}`,
      chips: [chip("LP5862")],
      restore: false,
      startup: [solid("blue")],
    };
    const daemon = Object.assign(await restart(t, first, config), { port: first.port, url: first.url });
    await page.getByText("No connection to the daemon. Trying").waitFor({ state: "detached" });
    await untilEqual(() => drawn(page, daemon, 11), [0, 0, 255, 255]);
    await press(page, "Red");
    await daemon.untilShown([...all(RED), ...all(RED)]);
  });

  test("a reload's new zones appear", async (t, open) => {
    const daemon = await start(t, { startup: [solid("red")] });
    const page = await open(daemon, "layers");
    daemon.configure({ zones: { uplink: { pixels: [5] } } });
    daemon.process.kill("SIGHUP");
    await role(page, "combobox", "Zone").selectOption("uplink");
    await daemon.untilShown([...Array(15).fill(0), ...RED]);
  });
});

// A page that the daemon did not serve, in a real browser: examples/push.html, from another port.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { repeat, ROOT, start, until } from "../e2e/support/daemon.js";
import { metric, rpc, TOKEN, tokenFile } from "../e2e/support/http.js";
import { launch } from "./support/chromium.js";

/** Serves the example, and gives its origin. */
async function serveExample(t) {
  const server = createServer((request, reply) => {
    const [file, type] = request.url === "/page.js" ? ["page.js", "text/javascript"] : ["push.html", "text/html"];
    reply.writeHead(200, { "Content-Type": type }).end(readFileSync(join(ROOT, "examples", file)));
  }).listen(0, "127.0.0.1");
  t.after(() => server.close().closeAllConnections());
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

async function openExample(t, origin, daemon) {
  const browser = await launch();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`${origin}/push.html?url=ws://127.0.0.1:${daemon.port}`);
  return page;
}

const tryWebSocket = (page, daemon, protocols = []) =>
  page.evaluate(
    ([url, offered]) =>
      new Promise((resolve) => {
        const socket = new WebSocket(url, offered);
        socket.onopen = socket.onerror = (event) => resolve(event.type);
      }),
    [`ws://127.0.0.1:${daemon.port}/rpc`, protocols],
  );

test("the example page takes the display with 16-bit frames, and gives it back", async (t) => {
  const origin = await serveExample(t);
  const daemon = await start(t, { allowed_origins: [origin] });
  await daemon.call("layer.set", { effect: "solid", params: { color: "red" } });
  const page = await openExample(t, origin, daemon);
  const levels = new Set();
  await until(async () => {
    const shown = await daemon.shown();
    if (shown[0] === 0) shown.forEach((level) => levels.add(level));
    return levels.size > 256;
  });
  assert.match(await page.textContent("p"), /^Sending to/);
  await page.close();
  await daemon.untilShown(repeat([65535, 0, 0], 6));
});

test("a site that is not allowed gets in neither by WebSocket nor by a blind POST", async (t) => {
  const daemon = await start(t);
  const page = await openExample(t, await serveExample(t), daemon);
  assert.equal(await tryWebSocket(page, daemon), "error");
  const post = ([url, body]) => fetch(url, { method: "POST", mode: "no-cors", body }).catch(() => {});
  await page.evaluate(post, [`${daemon.url}/rpc`, rpc("layer.set", { effect: "solid" })]);
  // The example's own call, and these two.
  await until(async () => (await metric(daemon, 'clients_refused_total{reason="site"}')) === 3);
  assert.deepEqual((await daemon.call("layers.list")).layers, []);
});

test("an allowed site sends the token as the manual says", async (t) => {
  const origin = await serveExample(t);
  const daemon = await start(t, { allowed_origins: [origin], token_file: tokenFile(TOKEN) });
  const page = await openExample(t, origin, daemon);
  assert.equal(await tryWebSocket(page, daemon), "error");
  assert.equal(await tryWebSocket(page, daemon, ["lp586xd", `bearer.${encodeURIComponent(TOKEN)}`]), "open");
  const get = async ([url, token]) => (await fetch(url, { headers: { Authorization: `Bearer ${token}` } })).status;
  assert.equal(await page.evaluate(get, [`${daemon.url}/metrics`, TOKEN]), 200);
  await page.evaluate(
    (token) => (document.cookie = `lp586xd_token=${encodeURIComponent(token)}; SameSite=Strict`),
    TOKEN,
  );
  assert.equal(await tryWebSocket(page, daemon), "open");
});

// Tokens, origins and host names.
import assert from "node:assert/strict";
import { hostname } from "node:os";
import { test } from "node:test";
import { run, start, until } from "./support/daemon.js";
import { ask, assertRefused, bearer, closing, READ_TOKEN, rpc, TOKEN, tokenFile, upgrade } from "./support/http.js";

const SOCKETS = ["/rpc", "/frames", "/preview"];
const body = rpc("session.get");
const tokens = () => ({ token_file: tokenFile(TOKEN), read_token_file: tokenFile(READ_TOKEN) });
const status = async (asked) => (await asked).status;

test("an address that others can reach needs a token, and the error says how to make one", () => {
  const { status, stderr } = run(["--demo", "--check", "--listen", "0.0.0.0:5860"]);
  assert.equal(status, 2);
  assert.match(stderr, /0\.0\.0\.0:5860.*\/dev\/urandom.*token_file.*"insecure": true/);
});

test("with a token, only the panel and /healthz are open", async (t) => {
  const daemon = await start(t, tokens());
  for (const path of SOCKETS) {
    await assertRefused(upgrade(daemon, path), 401, /token is needed/);
    assert.equal(await status(upgrade(daemon, `${path}?token=${encodeURIComponent(TOKEN)}`)), 401);
    assert.equal(await status(upgrade(daemon, path, bearer(TOKEN))), 101);
  }
  for (const line of [
    "POST /rpc",
    "GET /metrics",
    "HEAD /metrics",
    "GET /images/a",
    "PUT /images/a",
    "DELETE /images/a",
  ]) {
    const [method, path] = line.split(" ");
    const reply = await ask(daemon, path, { method });
    assert.deepEqual([reply.status, reply.headers["www-authenticate"]], [401, "Bearer"], line);
  }
  assert.equal(await status(ask(daemon, "/metrics", { headers: bearer(TOKEN) })), 200);
  for (const path of ["/", "/healthz"]) assert.equal(await status(ask(daemon, path)), 200);
});

test("a browser sends the token as a subprotocol or a cookie", async (t) => {
  const daemon = await start(t, tokens());
  const encoded = encodeURIComponent(TOKEN);
  assert.equal((await daemon.connect("/rpc", { protocols: ["lp586xd", `bearer.${encoded}`] })).protocol, "lp586xd");
  assert.equal(await status(upgrade(daemon, "/frames", { Cookie: `a=b; lp586xd_token=${encoded}; c=d` })), 101);
  const offer = (list) => upgrade(daemon, "/rpc", { "Sec-WebSocket-Protocol": list });
  await assertRefused(offer(`lp586xd, bearer.${encoded}x`), 401, /token is wrong/);
  await assertRefused(offer(`bearer.${encoded}`), 400, /"lp586xd" as the first/);
  await assertRefused(offer(`lp586xd, bearer.${"a".repeat(110)}`), 400, /as a cookie/);
  assert.ok(!daemon.log.includes(TOKEN));
});

test("the longest token that the manual promises fits a subprotocol", async (t) => {
  const token = "0123456789".repeat(11).slice(0, 109);
  const daemon = await start(t, { token_file: tokenFile(token) });
  assert.equal(await status(upgrade(daemon, "/rpc", { "Sec-WebSocket-Protocol": `lp586xd, bearer.${token}` })), 101);
});

test("the read-only token watches, and changes nothing", async (t) => {
  const daemon = await start(t, tokens());
  const headers = (daemon.headers = bearer(READ_TOKEN));
  assert.equal((await daemon.call("session.get")).read_only, true);
  assert.equal(await status(upgrade(daemon, "/preview", headers)), 101);
  assert.equal(await status(ask(daemon, "/metrics", { headers })), 200);
  assert.equal(await status(ask(daemon, "/images/a", { headers })), 404);
  await assertRefused(upgrade(daemon, "/frames", headers), 403, /read-only/);
  for (const method of ["PUT", "DELETE"])
    await assertRefused(ask(daemon, "/images/a", { method, headers }), 403, /read-only/);

  const socket = await daemon.connect("/rpc");
  for (const method of (await daemon.call("rpc.discover")).methods) {
    if (/\.(set|clear|save|load|delete|test)$/.test(method.name))
      assert.equal(method["x-read-only"], false, method.name);
    socket.send(rpc(method.name, { events: [] }));
    assert.equal((await socket.next()).error?.code === -32001, !method["x-read-only"], method.name);
  }
});

test("wrong tokens are slowed, guesses in parallel are not looked at, and the owner still gets in", async (t) => {
  const daemon = await start(t, tokens());
  const started = performance.now();
  const guess = (n) =>
    n % 2 ? upgrade(daemon, "/rpc", bearer(`guess${n}`)) : ask(daemon, "/rpc", { body, headers: bearer(`guess${n}`) });
  const statuses = await Promise.all(Array.from({ length: 40 }, (_, n) => status(guess(n))));
  assert.deepEqual([...new Set(statuses)].sort(), [401, 429]);
  // The first six refusals take 875 ms together, and each of the others a second.
  const refused = statuses.filter((code) => code === 401).length;
  assert.ok(refused > 6 && performance.now() - started >= 800 + 1000 * (refused - 6), `${refused} refusals`);
  assert.equal(await status(upgrade(daemon, "/rpc", bearer(TOKEN))), 101);
  assert.ok(daemon.log.match(/a wrong token from 127\.0\.0\.1/g).length <= 6);
  assert.doesNotMatch(daemon.log, /guess/);
});

for (const [name, config, token] of [
  ["without a token", () => ({}), {}],
  ["even with the token", tokens, bearer(TOKEN)],
]) {
  test(`another site's page stays out, ${name}`, async (t) => {
    const daemon = await start(t, config());
    const rebound = `rebound.example:${daemon.port}`;
    for (const [more, pattern] of [
      [{ Origin: "http://elsewhere.example" }, /allowed_origins/],
      [{ Origin: "null" }, /allowed_origins/],
      [{ Origin: "http://127.0.0.1:1" }, /allowed_origins/],
      [{ Origin: `http://${rebound}`, Host: rebound }, /allowed_hosts/],
      [{ Host: rebound }, /allowed_hosts/],
    ]) {
      const headers = { ...token, ...more };
      for (const path of SOCKETS) await assertRefused(upgrade(daemon, path, headers), 403, pattern);
      const reply = await assertRefused(ask(daemon, "/rpc", { body, headers }), 403, pattern);
      assert.equal(reply.headers["access-control-allow-origin"], undefined);
      await assertRefused(ask(daemon, "/images/a", { method: "OPTIONS", headers }), 403, pattern);
    }
    for (const path of ["/metrics%0A", "/metrics?%0Ax", "/metrics%0D"])
      await assertRefused(ask(daemon, path, { headers: { Host: rebound, ...token } }), 400, /line break/);
    for (const host of ["127.0.0.1", "localhost", "[::1]", hostname()]) {
      const headers = { ...token, Host: `${host}:${daemon.port}`, Origin: `http://${host}:${daemon.port}` };
      assert.equal(await status(upgrade(daemon, "/rpc", headers)), 101, host);
    }
  });
}

test("configured origins and hosts come in, with CORS", async (t) => {
  const Origin = "https://home.example";
  const daemon = await start(t, { ...tokens(), allowed_origins: [Origin], allowed_hosts: ["leds.example"] });
  const preflight = await ask(daemon, "/images/a", { method: "OPTIONS", headers: { Origin } });
  assert.equal(preflight.headers["access-control-allow-methods"], "GET, HEAD, PUT, DELETE");
  assert.match(preflight.headers["access-control-allow-headers"], /Authorization/);
  const reply = await ask(daemon, "/rpc", { body, headers: { Origin, ...bearer(TOKEN) } });
  assert.deepEqual([reply.status, reply.headers["access-control-allow-origin"]], [200, Origin]);
  assert.equal(await status(upgrade(daemon, "/rpc", { Origin })), 401);
  const proxied = { Host: "leds.example", Origin: "https://leds.example", ...bearer(TOKEN) };
  assert.equal(await status(upgrade(daemon, "/rpc", proxied)), 101);
});

test("a reload takes a new token, and closes the connections that showed the old one", async (t) => {
  const config = tokens();
  const daemon = await start(t, config);
  const watcher = await daemon.connect("/rpc", { headers: bearer(READ_TOKEN) });
  const closed = closing(await daemon.connect("/frames", { headers: bearer(TOKEN) }));
  tokenFile("another-token-0123456789", config.token_file);
  daemon.process.kill("SIGHUP");
  assert.deepEqual(await closed, [1008, "the access settings have changed"]);
  assert.equal(await status(upgrade(daemon, "/rpc", bearer(TOKEN))), 401);
  assert.equal(await status(upgrade(daemon, "/rpc", bearer("another-token-0123456789"))), 101);
  watcher.send(body);
  assert.ok(await until(() => watcher.inbox[0]?.result));
});

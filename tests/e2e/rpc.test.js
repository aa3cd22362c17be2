// JSON-RPC as it travels: on POST and on a WebSocket. tests/unit/api_test.c covers the protocol's cases.
import assert from "node:assert/strict";
import { test } from "node:test";
import { start, until } from "./support/daemon.js";
import { ask, assertRefused, bare, closing, head, metric, rpc } from "./support/http.js";

const LIMIT = 128 * 1024;

test("POST answers calls and batches, and notifications with 204", async (t) => {
  const daemon = await start(t);
  const notification = rpc("session.get").replace('"id":1,', "");
  const batch = await ask(daemon, "/rpc", { body: `[${rpc("session.get", {}, "a")},${notification},${rpc("no")}]` });
  assert.equal(batch.headers["content-type"], "application/json");
  const [first, second, ...rest] = JSON.parse(batch.text);
  assert.match(first.result.peer, /^http 127\.0\.0\.1:\d+$/);
  assert.deepEqual([first.id, second.error.code, rest], ["a", -32601, []]);
  assert.equal((await ask(daemon, "/rpc", { body: notification })).status, 204);
  assert.equal(JSON.parse((await ask(daemon, "/rpc", { body: "" })).text).error.code, -32700);
  assert.match((await daemon.refusal("events.subscribe")).message, /WebSocket/);
  assert.equal((await assertRefused(ask(daemon, "/rpc"), 405, /POST or a WebSocket/)).headers.allow, "POST");
});

test("POST works however a client frames it", async (t) => {
  const daemon = await start(t);
  const body = rpc("session.get");
  const length = { "Content-Length": body.length };
  const h2c = { Connection: "Upgrade, HTTP2-Settings", Upgrade: "h2c", "HTTP2-Settings": "AAMAAABk" };
  const chunks = `5\r\n${body.slice(0, 5)}\r\n${(body.length - 5).toString(16)}\r\n${body.slice(5)}\r\n0\r\n\r\n`;
  const plain = head("POST /rpc", length) + body;
  for (const text of [
    head("POST /rpc", { "Transfer-Encoding": "chunked" }) + chunks,
    head("POST /rpc", { ...length, ...h2c }) + body,
    `${plain}\r\n`,
    plain.repeat(3),
  ]) {
    const socket = await bare(t, daemon, text);
    await socket.ended();
    assert.match(socket.received, /^HTTP\/1.1 200 OK\r\n.*Connection: close\r\n.*"read_only":false}}$/s);
  }

  const halfClosed = await bare(t, daemon);
  halfClosed.end(plain);
  await halfClosed.untilReceived('"result"');

  const polite = await bare(t, daemon, head("POST /rpc", { ...length, Expect: "100-continue" }));
  await polite.untilReceived("100 Continue");
  for (const letter of body) polite.write(letter);
  await polite.untilReceived('"result"');
});

test("a body that is too long or badly framed is refused", async (t) => {
  const daemon = await start(t);
  assert.equal((await ask(daemon, "/rpc", { body: rpc("session.get").padEnd(LIMIT) })).status, 200);
  await assertRefused(ask(daemon, "/rpc", { body: " ".repeat(LIMIT + 1) }), 413, /131073 bytes .* 131072/);
  const chunked = { "Transfer-Encoding": "chunked" };
  await assertRefused(ask(daemon, "/rpc", { body: " ".repeat(20 * LIMIT), headers: chunked }), 413, /131072/);
  for (const text of [head("POST /rpc", chunked) + "{}", head("POST /rpc", { "Content-Length": -5 })])
    await (await bare(t, daemon, text)).untilReceived("400 Bad Request");
});

test("a WebSocket outlives bad messages, but not bad UTF-8", async (t) => {
  const daemon = await start(t);
  const socket = await daemon.connect("/rpc");
  for (const [text, code] of [
    ["", -32700],
    ["[".repeat(33) + "]".repeat(33), -32700],
    [" ".repeat(LIMIT + 1), -32003],
  ]) {
    socket.send(text);
    assert.equal((await socket.next()).error.code, code);
  }
  socket.send(rpc("session.get").padStart(LIMIT));
  assert.match((await socket.next()).result.peer, /^ws 127\.0\.0\.1:\d+$/);
  const closed = closing(socket);
  socket.send(Buffer.from([0x22, 0xff, 0x22]), { binary: false });
  assert.equal((await closed)[0], 1007);
});

test("a client that asks much and reads late gets every answer, in order", async (t) => {
  const daemon = await start(t);
  const socket = await daemon.connect("/rpc");
  const count = 300;
  const id = (n) => String(n).padEnd(60_000);
  socket.pause();
  for (let n = 0; n < count; n++) socket.send(rpc("session.get", {}, id(n)));
  await daemon.call("session.get");
  socket.resume();
  await until(() => socket.inbox.length === count);
  socket.inbox.forEach((answer, n) => assert.ok(answer.id === id(n)));
});

test("a flood of costly calls is taken in order, and a subscriber that never reads is cut off", async (t) => {
  const daemon = await start(t);
  const [caller, deaf] = [await daemon.connect("/rpc"), await daemon.connect("/rpc")];
  for (let n = 0; n < 300; n++) caller.send(JSON.stringify({ jsonrpc: "2.0", method: "rpc.discover" }));
  caller.send(rpc("session.get"));
  assert.ok((await caller.next()).result);

  // So many layers make each event large.
  for (let n = 0; n < 190; n++) caller.send(rpc("layer.set", { name: String(n).padEnd(120, "x"), effect: "solid" }));
  await until(() => caller.inbox.length === 190);
  deaf.send(rpc("events.subscribe"));
  await until(() => deaf.inbox.some((message) => message.result));
  deaf.pause();
  let changes = 0;
  await until(async () => {
    await daemon.call("layer.set", { effect: "solid", opacity: (++changes % 10) / 10 });
    return (await metric(daemon, 'clients_refused_total{reason="limit"}')) === 1;
  });
  assert.equal(await metric(daemon, 'clients{kind="rpc"}'), 1);
});

test("events reach those who subscribe, and nobody else", async (t) => {
  const daemon = await start(t);
  const [listener, other] = [await daemon.connect("/rpc"), await daemon.connect("/rpc")];
  listener.send(rpc("events.subscribe"));
  assert.deepEqual((await listener.next()).result, { events: ["*"] });
  await daemon.call("layer.set", { effect: "solid" });
  const event = await until(() => listener.inbox.find((message) => message.method.startsWith("layer")));
  assert.deepEqual(Object.keys(event), ["jsonrpc", "method", "params"]);
  other.send(rpc("session.get"));
  assert.equal((await other.next()).id, 1);
  assert.equal(await metric(daemon, 'clients{kind="rpc"}'), 2);
});

test("rpc.discover describes every method as OpenRPC asks", async (t) => {
  const daemon = await start(t);
  const { openrpc, info, methods } = await daemon.call("rpc.discover");
  assert.match(openrpc, /^1\.\d\.\d$/);
  assert.ok(info.title && info.version);
  const unique = (list) => new Set(list.map(({ name }) => name)).size === list.length;
  assert.ok(unique(methods));
  for (const { name, summary, params, result } of methods) {
    assert.ok(summary && unique(params) && result.name, name);
    for (const { schema } of [...params, result]) assert.equal(typeof schema, "object", `a schema of ${name}`);
    assert.doesNotMatch(params.map(({ required }) => Number(required)).join(""), /01/, name);
  }
  for (const name of ["layer.set", "frame.set", "output.set", "info.get", "status.get", "clock.get"])
    assert.ok(
      methods.some((method) => method.name === name),
      name,
    );
});

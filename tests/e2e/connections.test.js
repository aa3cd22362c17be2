// Clients that are silent, slow or too many, and the end of the daemon.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { LINEAR, noise, rgb16, start, until, untilEqual } from "./support/daemon.js";
import { ask, assertRefused, bare, closing, head, metric, rpc, upgrade, UPGRADE } from "./support/http.js";

const descriptors = (daemon) => readdirSync(`/proc/${daemon.process.pid}/fd`).length;
const many = (count, make) => Promise.all(Array.from({ length: count }, make));

test("silent and trickling requests time out", async (t) => {
  const daemon = await start(t, { client_timeout_ms: 600 });
  const sockets = [
    await bare(t, daemon),
    await bare(t, daemon, "GET / HTTP/1.1\r\nX-Slow: "),
    await bare(t, daemon, head("POST /rpc", { "Content-Length": 100_000 })),
    await bare(t, daemon, head("POST /nowhere", { "Content-Length": 100_000 })),
  ];
  await until(() => {
    sockets.slice(1).forEach((socket) => socket.write("x"));
    return sockets.every((socket) => socket.destroyed);
  });
  assert.equal(await metric(daemon, 'clients_refused_total{reason="timeout"}'), 4);
});

test("a WebSocket that answers no ping is closed, unless it holds a frame", async (t) => {
  const daemon = await start(t, { client_timeout_ms: 1500 });
  const polite = await daemon.connect("/rpc");
  const holder = await daemon.connect(`/frames?${LINEAR}&timeout_ms=0`, { autoPong: false });
  holder.send(rgb16(noise(18)));
  await daemon.untilShown(noise(18));
  const silent = await many(2, (_, n) => daemon.connect(n ? "/rpc" : "/frames?timeout_ms=0", { autoPong: false }));
  for (const outcome of await Promise.all(silent.map(closing)))
    assert.deepEqual(outcome, [1008, "no message and no pong for too long"]);
  polite.send(rpc("session.get"));
  assert.ok((await polite.next()).result);
  assert.equal(await metric(daemon, 'clients{kind="frames"}'), 1);
});

test("a client that asks and never reads is stalled, then cut off", async (t) => {
  const daemon = await start(t, { client_timeout_ms: 1500 });
  const before = descriptors(daemon);
  const socket = await daemon.connect("/rpc");
  socket.pause();
  for (let n = 0; n < 400; n++) socket.send(rpc("session.get", {}, "x".repeat(100_000)));
  await untilEqual(() => descriptors(daemon), before);
  // It was never a full queue that ended it: the daemon had stopped reading.
  assert.equal(await metric(daemon, 'clients_refused_total{reason="limit"}'), 0);
});

test("past 128 WebSockets the refusal is clear, and HTTP goes on", async (t) => {
  const daemon = await start(t);
  const sockets = await many(128, () => daemon.connect("/rpc"));
  await assertRefused(upgrade(daemon, "/frames"), 503, /limit of 128 connections/);
  assert.equal((await daemon.call("status.get")).clients.rpc, 128);
  sockets[0].close();
  await until(async () => (await upgrade(daemon, "/frames")).status === 101);
});

test("a crowd of silent connections starves nobody", async (t) => {
  const daemon = await start(t);
  const established = await daemon.connect("/rpc");
  const call = rpc("session.get");
  const underWay = await bare(t, daemon, head("POST /rpc", { "Content-Length": call.length, Expect: "100-continue" }));
  await underWay.untilReceived("100 Continue");
  const crowd = await many(300, () => bare(t, daemon));
  assert.equal((await upgrade(daemon, "/frames")).status, 101);
  assert.ok((await metric(daemon, 'clients_refused_total{reason="limit"}')) >= 300 - 128);
  await until(() => crowd.filter((socket) => !socket.destroyed).length <= 128);
  established.send(call);
  assert.ok((await established.next()).result);
  underWay.write(call);
  await underWay.untilReceived('"result"');
});

test("nor does a crowd of slow requests", async (t) => {
  const daemon = await start(t);
  const slow = head("POST /rpc", { "Content-Length": 9, Expect: "100-continue" });
  for (let n = 0; n < 150; n++) await (await bare(t, daemon, slow)).untilReceived("100 Continue");
  for (const reply of await many(20, () => ask(daemon, "/healthz"))) assert.equal(reply.status, 200);
});

test("with no descriptors left, silent clients make way and the rest are told", async (t) => {
  const daemon = await start(t);
  const before = descriptors(daemon);
  execFileSync("prlimit", ["--pid", String(daemon.process.pid), `--nofile=${before + 8}:`]);
  await many(20, () => bare(t, daemon));
  assert.equal((await ask(daemon, "/healthz")).status, 200);
  assert.match(daemon.log, /no descriptor is left/);

  const sockets = [];
  await assert.rejects(async () => {
    while (sockets.length < 100) sockets.push(await daemon.connect("/rpc"));
  }, /503|ECONNRESET/);
  assert.ok(sockets.length >= 8);
  sockets.forEach((socket) => socket.close());
  await untilEqual(() => descriptors(daemon), before);
  assert.equal((await ask(daemon, "/healthz")).status, 200);
});

for (const signal of ["SIGTERM", "SIGINT"]) {
  test(`${signal} tells the clients, and waits for none that is stuck`, async (t) => {
    const daemon = await start(t);
    const closed = (await many(3, (_, n) => daemon.connect(["/rpc", "/frames", "/preview"][n]))).map(closing);
    await (await bare(t, daemon, head("GET /rpc", UPGRADE))).untilReceived("101");
    await (
      await bare(t, daemon, head("PUT /images/a", { "Content-Length": 9, Expect: "100-continue" }))
    ).untilReceived("100");
    await (await bare(t, daemon, head("POST /nowhere", { "Content-Length": 9 }))).untilReceived("405");
    await bare(t, daemon, "GET /");
    const stopped = daemon.stop(signal);
    for (const outcome of await Promise.all(closed)) assert.deepEqual(outcome, [1001, "the daemon is stopping"]);
    assert.equal(await stopped, 0, daemon.log);
  });
}

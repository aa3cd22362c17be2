// The panel's files, images, metrics and health, and requests that are not HTTP at all.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { extname, join } from "node:path";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import { noise, rgb16, ROOT, scratch, start, until } from "./support/daemon.js";
import { ask, assertRefused, bare, head } from "./support/http.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
// One red pixel: the header, a palette of two, the image, the trailer.
const GIF = Buffer.from("474946383961" + "01000100800000ff0000000000" + "2c0000000001000100000202440100" + "3b", "hex");
const IMAGE_LIMIT = 4 * 1024 * 1024;

const filesUnder = (folder) =>
  readdirSync(join(ROOT, "web", folder), { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesUnder(`${folder}/${entry.name}`) : `${folder}/${entry.name}`,
  );

/** The same GIF, brought to nearly `size` bytes by a comment. */
function largeGif(size) {
  const blocks = Buffer.alloc(256 * Math.floor((size - GIF.length - 3) / 256), 255);
  return Buffer.concat([GIF.subarray(0, -1), Buffer.from([0x21, 0xfe]), blocks, Buffer.from([0, 0x3b])]);
}

test("every file of the panel is served as it is in the tree, with and without gzip", async (t) => {
  const daemon = await start(t);
  for (const path of filesUnder("")) {
    const plain = await ask(daemon, path);
    if (/tsconfig\.json$|\.d\.ts$/.test(path)) {
      assert.equal(plain.status, 404, path);
      continue;
    }
    const packed = await ask(daemon, path, { headers: { "Accept-Encoding": "br, gzip" } });
    const source = readFileSync(join(ROOT, "web", path));
    assert.deepEqual([plain.headers["content-encoding"], packed.headers["content-encoding"]], [undefined, "gzip"]);
    assert.ok(source.equals(plain.body) && source.equals(gunzipSync(packed.body)), path);
    assert.notEqual(plain.headers["content-type"], "application/octet-stream", path);
    if (extname(path) in TYPES) assert.equal(plain.headers["content-type"].split(";")[0], TYPES[extname(path)]);
  }
});

test("the page has a strict policy, an ETag and a HEAD", async (t) => {
  const daemon = await start(t);
  const { headers, body } = await ask(daemon, "/?any=query");
  assert.match(headers["content-security-policy"], /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
  assert.doesNotMatch(headers["content-security-policy"], /unsafe|\*/);
  assert.equal(headers["x-content-type-options"], "nosniff");
  assert.equal((await ask(daemon, "/", { headers: { "If-None-Match": headers.etag } })).status, 304);
  assert.equal((await ask(daemon, "/", { headers: { "If-None-Match": 'W/"old"' } })).status, 200);
  const socket = await bare(t, daemon, head("HEAD /"));
  await socket.ended();
  assert.ok(socket.received.endsWith(`Content-Length: ${body.length}\r\n\r\n`), socket.received);
  await assertRefused(ask(daemon, "/%3Cb%3E"), 404, /nothing at \/<b>/);
  await assertRefused(ask(daemon, "/../CMakeLists.txt"), 404, /nothing at/);
  await assertRefused(ask(daemon, "/", { method: "DELETE" }), 405, /GET, HEAD/);
});

test("an image is stored, returned and deleted", async (t) => {
  const daemon = await start(t);
  for (const body of [GIF, largeGif(IMAGE_LIMIT)]) {
    const stored = await ask(daemon, "/images/r%C3%B8d%20dot", { method: "PUT", body });
    assert.equal(JSON.parse(stored.text).width, 1, stored.text);
    const fetched = await ask(daemon, "/images/r%C3%B8d%20dot");
    assert.ok(fetched.body.equals(body));
    assert.equal(fetched.headers["content-type"], "image/gif");
  }
  assert.equal((await ask(daemon, "/images/r%C3%B8d%20dot", { method: "DELETE" })).status, 204);
  await assertRefused(ask(daemon, "/images/r%C3%B8d%20dot"), 404, /rød dot/);
});

test("a name that a path cannot carry is refused with the reason", async (t) => {
  const daemon = await start(t);
  const put = (name) => ask(daemon, `/images/${name}`, { method: "PUT", body: GIF });
  await assertRefused(put("..%2Fx"), 405, /between slashes NAME may not be/);
  for (const name of ["a&b", "a;b", "a&"]) await assertRefused(put(name), 400, /%26/);
  await assertRefused(put("a%0Db"), 400, /line break/);
  assert.deepEqual((await daemon.call("images.list")).images, []);
  for (const name of ["a&b;c+d?e#f%g=h", "logos/.a", "..b", "c.."])
    assert.equal(JSON.parse((await put(encodeURIComponent(name))).text).name, name);
});

test("a download that stalls while its client sends more leaves the loop asleep, and arrives whole", async (t) => {
  // A Unix socket has a small buffer, which does not grow.
  const path = join(scratch(), "socket");
  const daemon = await start(t, { unix_socket: path });
  const body = largeGif(IMAGE_LIMIT);
  await ask(daemon, "/images/a", { method: "PUT", body });
  const socket = connect(path);
  t.after(() => socket.destroy());
  socket.write(head("GET /images/a"));
  await once(socket, "readable");
  await new Promise((done) => socket.write(head("GET /healthz"), done));
  let asleep = 0;
  await until(() => {
    asleep = /^State:\s+S/m.test(readFileSync(`/proc/${daemon.process.pid}/status`, "utf8")) ? asleep + 1 : 0;
    return asleep === 10;
  }, "the loop to sleep");
  assert.ok(Buffer.concat(await socket.toArray()).subarray(-body.length).equals(body));
});

test("a bad upload is refused, and one that is abandoned does no harm", async (t) => {
  const daemon = await start(t);
  const put = (body) => ask(daemon, "/images/a", { method: "PUT", body });
  await assertRefused(put(Buffer.alloc(IMAGE_LIMIT + 1)), 413, /4194305 bytes .* 4194304/);
  (await bare(t, daemon, head("PUT /images/a", { "Content-Length": 100 }) + "GIF")).end();
  const hasty = await bare(t, daemon, head("PUT /images/b", { "Content-Length": GIF.length }));
  hasty.write(GIF, () => hasty.resetAndDestroy());
  await assertRefused(put("not an image"), 400, /PNG|GIF/);
  await assertRefused(put(""), 400, /./);
  assert.equal((await ask(daemon, "/images/a")).status, 404);
});

test("large uploads under way are bounded in all", async (t) => {
  const daemon = await start(t);
  const announce = () =>
    bare(t, daemon, head("PUT /images/a", { "Content-Length": IMAGE_LIMIT, Expect: "100-continue" }));
  for (let n = 0; n < 7; n++) await (await announce()).untilReceived("100 Continue");
  await announce();
  await (await announce()).untilReceived("503 Service Unavailable");
  assert.equal((await ask(daemon, "/images/a", { method: "PUT", body: GIF })).status, 200);
});

test("/metrics is Prometheus text, and /healthz says ok", async (t) => {
  const daemon = await start(t);
  await daemon.connect("/frames");
  const { headers, text } = await ask(daemon, "/metrics");
  assert.match(headers["content-type"], /^text\/plain; version=0\.0\.4/);
  for (const line of text.trimEnd().split("\n")) assert.match(line, /^(# (HELP|TYPE) \w+ .+|\w+(\{.*\})? \S+)$/);
  const families = text.match(/^# TYPE \w+/gm);
  assert.equal(new Set(families).size, families.length);
  assert.match(text, /^lp586xd_clients\{kind="frames"\} 1$/m);
  assert.deepEqual((await daemon.call("status.get")).clients.frames, 1);
  assert.equal((await ask(daemon, "/healthz")).text, "ok\n");
});

test("what is not HTTP is turned away, and the daemon goes on", async (t) => {
  const daemon = await start(t);
  for (const text of [
    rgb16(noise(4000)),
    "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n",
    head("CONNECT 127.0.0.1:1"),
    head("BREW /rpc"),
    head("GET /%zz"),
    head(`GET /${"a".repeat(600)}`),
    head("GET /", { Cookie: "a".repeat(20_000) }),
    head("GET /rpc", { Upgrade: "websocket" }),
    head("GET /rpc", { Upgrade: "other" }),
  ]) {
    const socket = await bare(t, daemon, text);
    await socket.ended();
    assert.doesNotMatch(socket.received, /^HTTP\/1.. [123]/);
  }
  assert.equal((await ask(daemon, "/healthz", { headers: { Cookie: "a".repeat(12_000) } })).status, 200);
});

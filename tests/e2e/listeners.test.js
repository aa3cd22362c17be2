// Where the daemon listens: TLS, IPv6, the Unix socket, and a port that is taken.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, linkSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { networkInterfaces } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import WebSocket from "ws";
import { BUILD, freePort, run, scratch, start, until } from "./support/daemon.js";
import { ask, bare, bearer, certificate, rpc, TOKEN, tokenFile, upgrade } from "./support/http.js";

const body = rpc("session.get");
const hasIpv6 = Object.values(networkInterfaces()).some((list) => list.some(({ address }) => address === "::1"));

test("it listens on the address given and no other", async (t) => {
  const daemon = await start(t);
  assert.match(daemon.log, new RegExp(`serving http://127.0.0.1:${daemon.port}/`));
  await assert.rejects(ask(daemon, "/healthz", { host: "127.0.0.2" }), /ECONNREFUSED/);
});

test("it listens on IPv6", { skip: !hasIpv6 }, async (t) => {
  const port = await freePort();
  const daemon = await start(t, { listen: `[::1]:${port}` });
  assert.match((await ask(daemon, "/rpc", { host: "::1", port, body })).text, /"http \[::1\]:\d+"/);
});

test("a busy port says what to do", async (t) => {
  const { port } = await start(t);
  const { status, stderr } = run(["--demo", "--state-dir", scratch(), "--listen", `127.0.0.1:${port}`]);
  assert.ok(status > 0);
  assert.match(stderr, new RegExp(`cannot listen on 127.0.0.1:${port}: .*in use.*--listen`));
});

test("TLS carries every kind of request, and nothing else is served", async (t) => {
  const tls = certificate();
  const ca = readFileSync(tls.certificate_file);
  const daemon = await start(t, { tls, token_file: tokenFile(TOKEN) });
  const headers = bearer(TOKEN);
  assert.match(daemon.log, /serving https:/);
  assert.match((await ask(daemon, "/rpc", { ca, headers, body: body.padStart(100_000) })).text, /"result"/);
  assert.equal((await upgrade(daemon, "/rpc", {}, { ca })).status, 401);
  assert.equal((await upgrade(daemon, "/rpc", { ...headers, Origin: daemon.url }, { ca })).status, 403);

  const origin = `https://127.0.0.1:${daemon.port}`;
  const socket = new WebSocket(`${origin.replace("http", "ws")}/rpc`, { ca, headers, origin });
  await once(socket, "open");
  let answers = 0;
  socket.on("message", (text) => (answers += "result" in JSON.parse(text)));
  for (let n = 0; n < 100; n++) socket.send(rpc("session.get", {}, "x".repeat(1000 * n)));
  await until(() => answers === 100);

  await assert.rejects(ask(daemon, "/healthz"));
  const old = { ca, minVersion: "TLSv1", maxVersion: "TLSv1.1", ciphers: "DEFAULT:@SECLEVEL=0" };
  await assert.rejects(ask(daemon, "/healthz", old), /alert protocol version/);
});

test("a handshake that never ends times out", async (t) => {
  const daemon = await start(t, { tls: certificate(), client_timeout_ms: 300 });
  for (const socket of [await bare(t, daemon), await bare(t, daemon, "\x16\x03\x01")]) await socket.ended();
});

test("the daemon stops in the midst of handshakes", async (t) => {
  const tls = certificate();
  const ca = readFileSync(tls.certificate_file);
  const daemon = await start(t, { tls });
  let answers = 0;
  const clients = Array.from({ length: 12 }, async () => {
    while (!daemon.stopped)
      await ask(daemon, "/healthz", { ca }).then(
        () => answers++,
        () => {},
      );
  });
  await until(() => answers > 20);
  assert.equal(await daemon.stop(), 0, daemon.log);
  await Promise.all(clients);
});

test("a reload takes a renewed certificate, and a wrong key is a bad configuration", async (t) => {
  const folder = scratch();
  const tls = certificate(folder);
  const daemon = await start(t, { tls });
  const ca = readFileSync(certificate(folder).certificate_file);
  await assert.rejects(ask(daemon, "/healthz", { ca }), /self.signed/);
  daemon.process.kill("SIGHUP");
  await until(() => ask(daemon, "/healthz", { ca }).catch(() => false));

  daemon.configure({ tls: { ...tls, key_file: certificate().key_file } });
  const { status, stderr } = run(["--config", daemon.configPath, "--check"]);
  assert.equal(status, 2);
  assert.match(stderr, /key\.pem is not the certificate's key/);
});

test("the Unix socket is its group's, needs no token or TLS, and goes with the daemon", async (t) => {
  const socketPath = join(scratch(), "socket");
  const group = process.getuid() === 0 ? 4242 : process.getgid();
  const config = {
    unix_socket: socketPath,
    unix_socket_group: String(group),
    token_file: tokenFile(TOKEN),
    tls: certificate(),
  };
  const crashed = await start(t, config);
  await crashed.stop("SIGKILL");
  const daemon = await start(t, config);
  const { mode, gid } = statSync(socketPath);
  assert.deepEqual([mode & 0o777, gid], [0o660, group]);
  const reply = await ask(daemon, "/rpc", { socketPath, body, headers: { Host: "anything" } });
  assert.deepEqual(JSON.parse(reply.text).result, { peer: `http pid ${process.pid}`, read_only: false });
  const [frame] = await once(new WebSocket(`ws+unix:${socketPath}:/preview`), "message");
  assert.equal(frame.length, 18);
  assert.equal(await daemon.stop(), 0, daemon.log);
  assert.ok(!existsSync(socketPath));
});

test("a user outside the socket's group cannot connect", { skip: process.getuid() !== 0 && "needs root" }, async (t) => {
  const folder = scratch();
  chmodSync(folder, 0o755);
  const path = join(folder, "socket");
  await start(t, { unix_socket: path, unix_socket_group: "4242" });
  const client = `net.connect(process.argv[1], () => process.exit(0)).on("error", (error) => console.log(error.code))`;
  const connectAs = (gid) => spawnSync(process.execPath, ["-e", client, path], { uid: 65534, gid, cwd: folder });
  assert.equal(String(connectAs(65534).stdout), "EACCES\n");
  const member = connectAs(4242);
  assert.deepEqual([member.status, String(member.stdout)], [0, ""]);
});

test("a Unix socket takes the place of no other daemon's, and of no file", async (t) => {
  const [socketPath, filePath] = [join(scratch(), "socket"), join(scratch(), "file")];
  const daemon = await start(t, { unix_socket: socketPath });
  writeFileSync(filePath, "kept");
  for (const unix_socket of [socketPath, filePath]) {
    daemon.configure({ unix_socket, listen: "127.0.0.1:0" });
    const { status, stderr } = run(["--state-dir", scratch(), "--config", daemon.configPath, "--simulate"]);
    assert.ok(status > 0);
    assert.match(stderr, /another daemon or another file has that path/);
  }
  assert.equal(readFileSync(filePath, "utf8"), "kept");
  assert.equal((await ask(daemon, "/healthz", { socketPath })).status, 200);
});

test("inherited sockets take the place of the configured one", async (t) => {
  const socketPath = join(scratch(), "socket");
  const sockets = [createServer().listen(0, "127.0.0.1"), createServer().listen(`${socketPath}.first`)];
  await Promise.all(sockets.map((socket) => once(socket, "listening")));
  const [inherited, configured] = [sockets[0].address(), { port: await freePort() }];
  // Closing our own copy of a Unix socket removes the name that it was made with.
  linkSync(`${socketPath}.first`, socketPath);
  const args = ["--demo", "--state-dir", scratch(), "--listen", `127.0.0.1:${configured.port}`];
  const child = spawn("sh", ["-c", 'LISTEN_PID=$$ LISTEN_FDS=2 exec "$@"', "sh", join(BUILD, "lp586xd"), ...args], {
    stdio: ["ignore", "ignore", "ignore", ...sockets.map((socket) => socket._handle.fd)],
  });
  t.after(() => child.kill());
  sockets.forEach((socket) => socket.close());

  assert.equal((await ask(inherited, "/healthz")).status, 200);
  assert.equal((await ask(inherited, "/healthz", { socketPath })).status, 200);
  await assert.rejects(ask(configured, "/healthz"), /ECONNREFUSED/);
  child.kill();
  assert.deepEqual(await once(child, "exit"), [0, null]);
});

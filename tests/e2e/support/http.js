// Requests that fetch() will not make: any header, half a request, TLS with a test certificate, a Unix socket.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { connect } from "node:net";
import { join } from "node:path";
import { scratch, until } from "./daemon.js";

export const TOKEN = "full/token+0123456789abcdef==";
export const READ_TOKEN = "read-token-0123456789abcdef";
export const bearer = (token) => ({ Authorization: `Bearer ${token}` });
export const rpc = (method, params, id = 1) => JSON.stringify({ jsonrpc: "2.0", id, method, params });

export const UPGRADE = {
  Connection: "Upgrade",
  Upgrade: "websocket",
  "Sec-WebSocket-Version": "13",
  "Sec-WebSocket-Key": "dGhlIHNhbXBsZSBub25jZQ==",
};

export function tokenFile(token, path = join(scratch(), "token")) {
  writeFileSync(path, `${token}\n`, { mode: 0o600 });
  return path;
}

/** Makes a self-signed certificate for 127.0.0.1, and gives the `tls` setting. */
export function certificate(folder = scratch()) {
  const tls = { certificate_file: join(folder, "certificate.pem"), key_file: join(folder, "key.pem") };
  const recipe = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=test";
  const files = ["-keyout", tls.key_file, "-out", tls.certificate_file];
  execFileSync("openssl", [...recipe.split(" "), "-addext", "subjectAltName=IP:127.0.0.1", ...files], {
    stdio: "pipe",
  });
  return tls;
}

/** One request, over TLS if `ca` is given: { status, headers, body, text }. An upgrade that is granted gives 101. */
export function ask(daemon, path, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const method = body === undefined ? "GET" : "POST";
    const settings = { host: "127.0.0.1", port: daemon.port, path, method, agent: false, ...options };
    const request = (options.ca ? https : http).request(settings, async (reply) => {
      const bytes = Buffer.concat(await reply.toArray());
      resolve({ status: reply.statusCode, headers: reply.headers, body: bytes, text: bytes.toString() });
    });
    request.on("upgrade", (reply, socket) => {
      socket.destroy();
      resolve({ status: reply.statusCode, headers: reply.headers });
    });
    request.on("error", reject).end(body);
  });
}

export const upgrade = (daemon, path, headers = {}, options = {}) =>
  ask(daemon, path, { headers: { ...UPGRADE, ...headers }, ...options });

/** Checks a refusal's status and message. */
export async function assertRefused(asked, status, pattern) {
  const reply = await asked;
  assert.equal(reply.status, status, reply.text);
  assert.match(JSON.parse(reply.text).error.message, pattern);
  return reply;
}

/** A request's head as it goes on the wire. */
export const head = (line, headers = {}) =>
  [`${line} HTTP/1.1`, "Host: 127.0.0.1", ...Object.entries(headers).map((pair) => pair.join(": ")), "", ""].join(
    "\r\n",
  );

/** A bare TCP connection that has sent `text`. `received` gathers what comes, and `ended()` waits for the close. */
export async function bare(t, daemon, text = "") {
  const socket = connect(daemon.port, "127.0.0.1").setNoDelay();
  t.after(() => socket.destroy());
  socket.received = "";
  socket.on("data", (data) => (socket.received += data.toString("latin1")));
  socket.on("error", () => {});
  socket.ended = () => until(() => socket.destroyed, "the daemon to close the connection");
  socket.untilReceived = (part) =>
    until(
      () => socket.received.includes(part),
      () => `${part} in ${socket.received}`,
    );
  await once(socket, "connect");
  socket.write(text);
  return socket;
}

/** The value of one line of /metrics. */
export async function metric(daemon, name) {
  const lines = (await (await daemon.fetch("/metrics")).text()).split("\n");
  return Number(lines.find((line) => line.startsWith(`lp586xd_${name} `)).split(" ")[1]);
}

/** The code and the reason with which a WebSocket closes. Call it before the cause. */
export const closing = (socket) =>
  new Promise((resolve) => socket.once("close", (code, reason) => resolve([code, reason.toString()])));

// How lp586xctl reaches the daemon, and what it says when it cannot.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { ctlFor, file, RED } from "./support/ctl.js";
import { chip, repeat, scratch, start } from "./support/daemon.js";
import { certificate } from "./support/http.js";

const [FULL, READ] = ["full-0123456789abcdef", "read-0123456789abcdef"];
const tokens = () => ({ token_file: file("full", FULL), read_token_file: file("read", READ) });

async function serve(t, server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  return `127.0.0.1:${server.address().port}`;
}

test("a token comes from a file or the environment, and its lack exits with 4", async (t) => {
  const daemon = await start(t, tokens());
  daemon.headers = { Authorization: `Bearer ${FULL}` };
  const saved = file("token.txt", Buffer.from(`\ufeff${FULL}\r\n`, "utf16le"));
  await ctlFor(daemon).fails(4, "status", /needs a token; give --token-file/);
  await ctlFor(daemon).fails(4, "events", /needs a token/);
  await ctlFor(daemon, { LP586XD_TOKEN: `${FULL}x` }).fails(4, "status", /does not accept this token/);
  await ctlFor(daemon, { LP586XD_TOKEN: "a\r\nX: y" }).fails(2, "status", /LP586XD_TOKEN must hold a token/);
  await ctlFor(daemon).fails(2, `status --token-file ${saved}.gone`, /token\.txt\.gone/);
  await ctlFor(daemon, { LP586XD_TOKEN_FILE: saved })("set solid");

  const reader = ctlFor(daemon, { LP586XD_TOKEN: READ, LP586XD_TOKEN_FILE: saved });
  assert.equal((await reader.json("watch --once")).width, 6);
  await reader.fails(4, "off", /read-only/);
  await reader.fails(4, "stream", /read-only/);
  await reader.fails(4, "image upload - x", /read-only/, Buffer.alloc(3 << 20));
  await reader(`set color=red --token-file ${saved}`);
  await daemon.untilShown(repeat(RED, 6));
});

test("the Unix socket needs no token", async (t) => {
  const socket = join(scratch(), "lp586xd.sock");
  const daemon = await start(t, { ...tokens(), unix_socket: socket });
  await ctlFor(socket)("set solid color=red");
  assert.deepEqual((await ctlFor(daemon).json(`-a unix:${socket} layers`)).layers[0].params, { color: "#ff0000" });
  assert.equal((await ctlFor(socket).json("stream", Buffer.alloc(36))).frames, 2);
});

test("TLS needs a certificate that is trusted and names the host", async (t) => {
  const tls = certificate();
  const { port } = await start(t, { tls });
  const ctl = ctlFor(`https://127.0.0.1:${port}`, { LP586XD_CA_FILE: tls.certificate_file });
  assert.equal((await ctl.json("effects")).effects[0].name, "solid");
  assert.equal((await ctl.json("stream", Buffer.alloc(36))).frames, 2);
  assert.equal((await ctl.json("watch --once")).width, 6);
  await ctl.fails(3, `status -a https://localhost:${port}`, /not trusted: hostname mismatch/i);
  await ctl.fails(3, `events -a https://localhost:${port}`, /not trusted/);
  await ctl.fails(3, `status --ca-file ${certificate().certificate_file}`, /not trusted/);
  await ctlFor(`https://127.0.0.1:${port}`).fails(3, "status", /not trusted: self.signed/);
  await ctl.fails(2, `status --ca-file ${tls.key_file}`, /holds no certificate/);
  await ctl.fails(3, `status -a 127.0.0.1:${port}`, /give https:/);
});

test("a daemon that is gone, silent or something else exits with 3", async (t) => {
  const daemon = await start(t);
  await daemon.stop();
  await ctlFor(daemon).fails(3, "test", /cannot reach lp586xd at 127.0.0.1:\d+: Connection refused/);
  await ctlFor(daemon).fails(3, "events", /Connection refused/);
  await ctlFor(join(scratch(), "socket")).fails(3, "status", /No such file/);

  const silent = ctlFor(await serve(t, net.createServer((socket) => socket.on("error", () => {}).resume())));
  await silent.fails(3, "status --timeout 200ms", /no answer from .* within 0.2 s/);
  await silent.fails(3, "events --timeout 200ms", /no answer/);

  const page = (request, reply) => request.resume().on("end", () => reply.writeHead(Number(request.url.split("/")[1])).end("<p>hello"));
  const address = await serve(t, http.createServer(page));
  await ctlFor(`${address}/200`).fails(3, "test", /not lp586xd's/);
  await ctlFor(`${address}/502`).fails(3, "status", /HTTP status 502/);
  await ctlFor(`${address}/200`).fails(3, "events", /HTTP status 200/);
});

test("a proxy's path is kept, chunked answers are read, and http_proxy is not used", async (t) => {
  const daemon = await start(t);
  const proxy = http.createServer(async (request, reply) => {
    const body = Buffer.concat(await request.toArray());
    const answer = await daemon.fetch(request.url.replace(/^\/leds(?=\/rpc$)/, ""), { method: "POST", body });
    reply.write(await answer.text());
    reply.end();
  });
  const bystander = net.createServer((socket) => socket.destroy());
  const ctl = ctlFor(`http://${await serve(t, proxy)}/leds/`, { http_proxy: await serve(t, bystander) });
  assert.deepEqual(await ctl.json("effects"), await daemon.call("effects.list"));
});

// The default addresses are tried only where they cannot be anybody else's.
const isolated = ["--map-root-user", "--net", "--mount", "sh", "-ec"];
const PREPARE = "ip link set lo up; mount -t tmpfs run /run; mkdir /run/lp586xd";
const skip = spawnSync("unshare", [...isolated, PREPARE]).status !== 0 && "no namespaces can be made here";

test("with no address it takes the service's socket, or else loopback, and IPv6 works", { skip }, async () => {
  const config = (more) => file("config.json", JSON.stringify({ chips: [chip("LP5861")], ...more }));
  const configs = [config({ unix_socket: "/run/lp586xd/lp586xd.sock", ...tokens() }), config(), config({ listen: "[::1]:5860" })];
  const script = `${PREPARE}
    visit() {
      lp586xd --simulate --config "$1" --state-dir /run/state 2>/run/log & daemon=$!
      until grep -q serving /run/log; do kill -0 $daemon; sleep 0.05; done
      lp586xctl info $2 | head -n 1
      kill -KILL $daemon; wait $daemon || : >/run/log
    }
    visit "$0"; visit "$1"; visit "$2" "-a [::1]"`;
  const { out, err } = await ctlFor("").launch("unshare", [...isolated, script, ...configs]).done;
  assert.deepEqual(out.match(/(?<= at )\S+(?=,)/g), ["/run/lp586xd/lp586xd.sock", "127.0.0.1:5860", "[::1]:5860"], err);
});

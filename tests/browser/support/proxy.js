// A proxy that ends TLS and serves the daemon under /leds/, as the manual's nginx recipe does.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { createServer } from "node:https";
import { connect } from "node:net";
import { certificate } from "../../e2e/support/http.js";

const PREFIX = "/leds";

/** `strays` gathers requests outside the prefix. freeze() stops the open WebSockets without closing them. */
export async function startProxy(t, daemon) {
  const { certificate_file, key_file } = certificate();
  const server = createServer({ cert: readFileSync(certificate_file), key: readFileSync(key_file) });
  const [strays, sockets] = [[], []];
  const pathOf = ({ url }) => {
    if (!url.startsWith(`${PREFIX}/`)) strays.push(url);
    return url.slice(PREFIX.length);
  };
  server.on("request", (asked, reply) => {
    const options = {
      host: "127.0.0.1",
      port: daemon.port,
      path: pathOf(asked),
      method: asked.method,
      headers: asked.headers,
      agent: false,
    };
    const passed = request(options, (answer) => answer.pipe(reply.writeHead(answer.statusCode, answer.headers)));
    asked.pipe(passed.on("error", () => reply.destroy()));
  });
  server.on("upgrade", (asked, client) => {
    const upstream = connect(daemon.port, "127.0.0.1");
    const headers = Object.entries(asked.headers).map((pair) => pair.join(": "));
    upstream.write([`GET ${pathOf(asked)} HTTP/1.1`, ...headers, "", ""].join("\r\n"));
    client.pipe(upstream).pipe(client);
    sockets.push(...[client, upstream].map((socket) => socket.on("error", () => {})));
  });
  t.after(() => {
    sockets.forEach((socket) => socket.destroy());
    server.close().closeAllConnections();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `https://127.0.0.1:${server.address().port}${PREFIX}`,
    strays,
    freeze: () => sockets.forEach((socket) => socket.unpipe()),
  };
}

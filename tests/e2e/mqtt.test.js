// The connection to a real mosquitto, and JSON-RPC over it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { chip, repeat, run, scratch, start, until, untilEqual } from "./support/daemon.js";
import { makeBroker, startBroker, untilFramesFlow } from "./support/mosquitto.js";

const STATUS = "lp586xd/hall/status";
const link = async (daemon) => (await daemon.call("status.get")).mqtt;
const untilConnected = (daemon) => until(async () => (await link(daemon)).connected, () => daemon.log);
const failure = (daemon) => until(async () => (await link(daemon)).error);
const startHall = (t, broker, more = {}, options = {}) => start(t, { mqtt: { broker, id: "hall", ...more } }, options);

test("it says offline when it stops, and by its last will when it is killed", async (t) => {
  const broker = await startBroker(t);
  const seen = await broker.watch();
  for (const signal of ["SIGTERM", "SIGKILL"]) {
    const daemon = await startHall(t, broker.address);
    await untilEqual(() => seen.text(STATUS), "online");
    assert.equal(await daemon.stop(signal), signal === "SIGTERM" ? 0 : signal, daemon.log);
    await untilEqual(() => seen.text(STATUS), "offline");
    assert.deepEqual((await broker.watch()).on(STATUS), [{ topic: STATUS, text: "offline", retained: true }]);
  }
});

test("the password is read however its file was saved, and a wrong one is reported", async (t) => {
  const folder = scratch();
  const password = "sésame ouvre";
  execFileSync("mosquitto_passwd", ["-c", "-b", join(folder, "users"), "leds", password]);
  const broker = await startBroker(t, ["allow_anonymous false", `password_file ${join(folder, "users")}`]);
  const attempt = (contents) => {
    writeFileSync(join(folder, "secret"), contents);
    return startHall(t, broker.address, { user: "leds", password_file: "secret" }, { folder });
  };
  for (const contents of [password, `\ufeff${password}\n \n`, Buffer.from(`\ufeff${password}\r\n`, "utf16le")]) {
    const daemon = await attempt(contents);
    await untilConnected(daemon);
    assert.equal(await daemon.stop(), 0);
  }
  const daemon = await attempt(Buffer.from(`${password} \r\n`, "latin1"));
  assert.match(await failure(daemon), /not authorised/);
  assert.match(daemon.log, /secret starts or ends with a blank.*\n.*secret is not text in UTF-8/);
  assert.doesNotMatch(daemon.log + JSON.stringify(await daemon.call("status.get")), /same ouvre/);
});

test("TLS checks the broker's certificate and name, and offers its own", async (t) => {
  const folder = scratch();
  const file = (name) => join(folder, name);
  for (const name of ["broker", "gateway"]) {
    const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", file(`${name}.key`)];
    const subject = ["-subj", `/CN=${name}`, "-addext", "subjectAltName=DNS:localhost"];
    execFileSync("openssl", ["req", "-x509", ...key, ...subject, "-out", file(`${name}.pem`)], { stdio: "pipe" });
  }
  const broker = await startBroker(t, [
    "allow_anonymous true",
    "require_certificate true",
    `cafile ${file("gateway.pem")}`,
    `certfile ${file("broker.pem")}`,
    `keyfile ${file("broker.key")}`,
  ]);
  const own = { cert_file: file("gateway.pem"), key_file: file("gateway.key") };
  const trusting = { ...own, ca_file: file("broker.pem") };
  const named = `localhost:${broker.port}`;
  assert.match(await failure(await startHall(t, named, own)), /TLS failed.*certificate verify failed/);
  assert.match(await failure(await startHall(t, broker.address, trusting)), /TLS failed.*host name/);

  const seen = await broker.watch();
  const daemon = await startHall(t, named, trusting);
  await untilEqual(() => seen.text(STATUS), "online");
  await broker.publish("lp586xd/hall/display/set", { state: "ON", color: { r: 255, g: 0, b: 0 } });
  await daemon.untilShown(repeat([65535, 0, 0], 6));
  assert.equal(await daemon.stop(), 0, daemon.log);
  await untilEqual(() => seen.text(STATUS), "offline");
});

test("frames flow while the broker is down, and it gets everything when it comes", async (t) => {
  const broker = await makeBroker(t);
  const daemon = await startHall(t, broker.address);
  assert.match(await failure(daemon), /refused/);
  for (const connections of [1, 2]) {
    await untilFramesFlow(daemon);
    await broker.start();
    const seen = await broker.watch();
    await untilEqual(() => seen.text(STATUS), "online");
    assert.ok(seen.json("homeassistant/light/lp586xd_hall/display/config"));
    await until(() => seen.json("lp586xd/hall/display/state").effect === "rainbow");
    assert.equal((await link(daemon)).connections, connections);
    await broker.stop();
    await failure(daemon);
  }
});

test("a broker that accepts and says nothing holds up neither frames nor the exit", async (t) => {
  for (const tls of [false, true]) {
    const server = createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1");
    t.after(() => server.close());
    await once(server, "listening");
    const accepted = once(server, "connection");
    const daemon = await startHall(t, `127.0.0.1:${server.address().port}`, { tls });
    await accepted;
    await untilFramesFlow(daemon);
    assert.equal((await link(daemon)).connected, false);
    assert.equal(await daemon.stop(), 0, daemon.log);
  }
});

test("a broker that freezes is given up, and found again", async (t) => {
  const broker = await startBroker(t);
  const daemon = await startHall(t, broker.address, { keepalive_s: 5 });
  await untilConnected(daemon);
  broker.process.kill("SIGSTOP");
  await untilFramesFlow(daemon);
  assert.match(await failure(daemon), /stopped answering/);
  broker.process.kill("SIGCONT");
  await untilConnected(daemon);
  broker.process.kill("SIGSTOP");
  assert.equal(await daemon.stop(), 0, daemon.log);
});

test("JSON-RPC is answered on the gateway's own topic, and only if it was asked for", async (t) => {
  const broker = await startBroker(t);
  const seen = await broker.watch();
  const open = await startHall(t, broker.address, { rpc_topic: "leds/all", discovery: false });
  const closed = await start(t, { mqtt: { broker: broker.address, id: "shut", topic: "site/shut", discovery: false } });
  await until(() => seen.text(STATUS) === "online" && seen.text("site/shut/status") === "online");
  const red = { jsonrpc: "2.0", id: 7, method: "layer.set", params: { effect: "solid", params: { color: "red" } } };
  await broker.publish("site/shut/rpc", red);
  await broker.publish("leds/all", red);
  await broker.publish("lp586xd/hall/rpc", "{");
  await broker.publish("leds/all", { jsonrpc: "2.0", id: 8, method: "preset.save", params: { name: "red" } });
  const answers = () => seen.on("lp586xd/hall/rpc/reply").map(({ text }) => JSON.parse(text));
  await untilEqual(() => answers().map(({ id, error }) => [id, error?.code]), [[7, undefined], [null, -32700], [8, undefined]]);
  await open.untilShown(repeat([65535, 0, 0], 6));

  await broker.publish("site/shut/display/set", { state: "OFF" });
  await until(() => seen.json("site/shut/display/state").state === "OFF");
  assert.deepEqual((await closed.call("layers.list")).layers, []);
  assert.ok(!seen.messages.some(({ topic }) => topic.startsWith("homeassistant/")));
});

test("a wrong setting is refused with its cause", () => {
  const folder = scratch();
  const check = (mqtt) => {
    writeFileSync(join(folder, "config.json"), JSON.stringify({ chips: [chip("LP5861")], mqtt }));
    return run(["--check", "--config", join(folder, "config.json")]);
  };
  writeFileSync(join(folder, "two"), "one\ntwo\n");
  const broker = "127.0.0.1";
  assert.match(check({ broker, tls: true, id: "x" }).stdout, /mqtt: 127.0.0.1:8883 over TLS, topics under lp586xd\/x/);
  for (const [mqtt, cause] of [
    [{}, /mqtt: "broker" is missing/],
    [{ broker: "mqtt://127.0.0.1" }, /mqtt\.broker: .*give HOST or HOST:PORT/],
    [{ broker, id: "a/b" }, /mqtt\.id: "a\/b" is not allowed/],
    [{ broker, rpc_topic: "leds/#" }, /mqtt\.rpc_topic: .*no \+, #/],
    [{ broker, topic: "a", rpc_topic: "a/rpc/reply" }, /the answers go there/],
    [{ broker, password_file: "two" }, /"user" is missing/],
    [{ broker, user: "u", password_file: "two" }, /mqtt\.password_file: .*the password alone/],
    [{ broker, ca_file: "absent" }, /mqtt\.ca_file: cannot read .*absent/],
    [{ broker, ca_file: "two", tls: false }, /need TLS/],
    [{ broker, cert_file: "two" }, /both cert_file and key_file/],
  ]) {
    const { status, stderr } = check(mqtt);
    assert.equal(status, 2, stderr);
    assert.match(stderr, cause);
  }
});

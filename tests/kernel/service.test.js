// The package in a guest with a real kernel and systemd. The tests are one story, and run in order.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { chip, noise, rgb16, ROOT } from "../e2e/support/daemon.js";
import { Guest } from "./guest.js";

const CONFIG = "/etc/lp586xd/config.json";
const SOCKET = "/run/lp586xd/lp586xd.sock";
const DOTS = 198;
const DARK = { spi: Array(DOTS).fill(0), i2c: Array(DOTS).fill(0) };
const [ERROR, WARNING, INFO] = ["3", "4", "6"];

/** One chip above the other, so that a frame is the first one's dots and then the second's. */
const BOARD = {
  // An emulated processor would spend all its time on more.
  fps: 10,
  vsync: { line: "GPIO17" },
  unix_socket: SOCKET,
  chips: [
    chip("LP5860", { name: "upper", x: 0, y: 0 }),
    chip("LP5860", { name: "lower", x: 0, y: 11, i2c: "/dev/i2c-1", address: "0x44" }),
  ],
};

const guest = new Guest();
before(() => guest.boot());
after(() => guest.halt());

const configure = (more) => guest.write(CONFIG, JSON.stringify({ ...BOARD, ...more }));
const property = (name) => guest.run(`systemctl show --value --property ${name} lp586xd`);
const untilState = (state) => guest.until(() => property("SubState"), state);
const board = async () => JSON.parse(await guest.run("cat /sys/kernel/debug/lp586x_board"));
const shown = () => board().then(({ spi, i2c }) => ({ spi, i2c }));
const as = (user, command) => guest.attempt(`runuser -u ${user} -- ${command}`);
const health = `curl -fsS -m 80 --unix-socket ${SOCKET} http://localhost/healthz`;

async function call(method, params) {
  const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
  const answer = JSON.parse(await guest.run(`curl -sS -m 80 --json '${body}' http://127.0.0.1:5860/rpc`));
  assert.ok("result" in answer, JSON.stringify(answer));
  return answer.result;
}

/** Pushes a frame, waits until both chips show it bit for bit, and returns what they show. */
async function light(seed) {
  const values = noise(2 * DOTS, seed);
  // A daemon that was killed may have saved "off", and not yet the "on" that followed.
  await call("output.set", { on: true });
  await call("frame.set", { data: rgb16(values).toString("base64"), format: "rgb16", transfer: "linear" });
  const picture = { spi: values.slice(0, DOTS), i2c: values.slice(DOTS) };
  await guest.until(shown, picture);
  return picture;
}

/** The priorities of the journal's messages that match. */
async function priorities(pattern) {
  const lines = await guest.run("journalctl --sync; journalctl -u lp586xd -o json --output-fields MESSAGE,PRIORITY");
  const entries = lines.split("\n").map((line) => JSON.parse(line));
  return [...new Set(entries.filter((entry) => pattern.test(entry.MESSAGE)).map((entry) => entry.PRIORITY))];
}

/** Changes the unit until the test ends. */
async function override(t, settings) {
  await guest.write("/run/systemd/system/lp586xd.service.d/test.conf", `[Service]\n${settings}`);
  await guest.run("systemctl daemon-reload");
  t.after(() => guest.run("rm -r /run/systemd/system/lp586xd.service.d; systemctl daemon-reload"));
}

async function crash() {
  await guest.run(`kill -SEGV ${await property("MainPID")}`);
}

async function untilReplaced(pid) {
  await guest.until(async () => ![pid, "0"].includes(await property("MainPID")));
  await untilState("running");
}

test("a fresh install is enabled, and leaves the hardware alone", async (t) => {
  t.diagnostic(await guest.run("echo Linux $(uname -r), $(systemctl --version | sed -n 1p)"));
  assert.equal(await guest.run("cat /proc/1/comm"), "systemd");
  await guest.run("dpkg --install /opt/lp586xd.deb; systemctl start lp586xd");
  assert.equal(await property("UnitFileState"), "enabled");
  assert.equal(await property("SubState"), "dead");
  assert.equal(await property("ConditionResult"), "no");
  assert.equal((await guest.attempt("systemctl is-enabled lp586xd.socket")).output, "disabled");
  assert.equal((await board()).pulses, 0);
  assert.equal(await guest.run("systemd-analyze verify --man=no lp586xd.service lp586xd.socket"), "");
});

test("udev gives the buses to the daemon's user, and not to its clients", async () => {
  await guest.run("udevadm settle; useradd --groups lp586xd client");
  for (const node of ["/dev/spidev0.0", "/dev/i2c-1", "/dev/gpiochip0"]) {
    assert.equal((await as("lp586xd", `test -r ${node} -a -w ${node}`)).status, 0, node);
    assert.equal((await as("client", `test -r ${node} -o -w ${node}`)).status, 1, node);
  }
});

test("the SPI sample runs, and its socket is for the group alone", async () => {
  await guest.run(`cp /usr/share/lp586xd/samples/spi.json ${CONFIG}; systemctl start lp586xd`);
  await guest.until(async () => (await board()).spi.some(Boolean));
  assert.equal((await as("client", health)).status, 0);
  assert.equal((await as("nobody", health)).status, 7);
  await guest.run("systemctl stop lp586xd; rm -r /var/lib/lp586xd");
});

test("a frame reaches both chips through spidev and i2c-dev, latched by VSYNC", async () => {
  await configure();
  await guest.run("systemctl start lp586xd");
  assert.equal(await property("StatusText"), "running");
  const { pulses } = await board();
  await light(1);
  await light(2);
  const now = await board();
  assert.ok(now.pulses >= pulses + 2);
  assert.deepEqual([now.short_pulses, now.writes_in_pulse], [0, 0]);
  assert.deepEqual(await priorities(/^serving http/), [INFO]);
});

test("a member of the group streams a frame with lp586xctl", async () => {
  const values = noise(2 * DOTS, 20);
  await guest.run(`base64 -d <<<${rgb16(values).toString("base64")} >/run/frame
    systemd-run --unit stream --uid client -p StandardInput=file:/run/frame \\
      lp586xctl --address ${SOCKET} --timeout 90s stream --format rgb16 --transfer linear --hold`);
  await guest.until(shown, { spi: values.slice(0, DOTS), i2c: values.slice(DOTS) });
  await guest.run("systemctl stop stream");
});

test("the daemon has no privilege, and real-time priority by its limit", async () => {
  const pid = await property("MainPID");
  assert.equal(await guest.run(`stat -c %U /proc/${pid}`), "lp586xd");
  const status = await guest.run(`cat /proc/${pid}/status`);
  for (const line of [/^CapEff:\s0+$/m, /^CapBnd:\s0+$/m, /^NoNewPrivs:\s1$/m, /^Seccomp:\s2$/m])
    assert.match(status, line);
  // The name, the real-time priority and the policy, of which 1 is SCHED_FIFO.
  const threads = (id) => guest.run(`cut -d' ' -f2,40,41 /proc/${pid}/task/${id}/stat`);
  await guest.until(() => threads(pid), "(lp586xd) 1 1");
  // The pool's threads match the loop between jobs.
  const aboveLoop = (await threads("*")).split("\n").filter((each) => Number(each.split(" ")[1]) > 1);
  assert.deepEqual(aboveLoop.sort(), ["(bus) 40 1", "(bus) 40 1", "(vsync) 41 1"]);
  assert.equal(await guest.run(`cut -d' ' -f19 /proc/${pid}/stat`), "-10");
});

test("the unit allows no other device, whatever its mode", async () => {
  const open = "bash -c ': </dev/ttyS2'";
  await guest.run("chmod 666 /dev/ttyS2");
  assert.equal((await as("lp586xd", open)).status, 0);
  const inside = await guest.attempt(`echo $$ >/sys/fs/cgroup/system.slice/lp586xd.service/cgroup.procs; exec ${open}`);
  assert.match(inside.output, /ttyS2: Operation not permitted/);
});

test("the exposure is 2.0 or less", async (t) => {
  const report = await guest.run("systemd-analyze security lp586xd");
  const [summary, exposure] = /exposure level for \S+ ([\d.]+)/.exec(report);
  t.diagnostic(summary);
  assert.ok(Number(exposure) <= 2, summary);
});

test("a reload applies a good configuration, and names what needs a restart", async () => {
  const pid = await property("MainPID");
  await configure({ fps: 12 });
  await guest.run("systemctl reload lp586xd");
  await guest.until(() => property("StatusText"), "reloaded");
  assert.equal((await call("info.get")).fps, 12);

  await configure({ fps: 12, listen: "127.0.0.1:5861" });
  await guest.run("systemctl reload lp586xd");
  await guest.until(async () => /need a restart: listen/.test(await property("StatusText")));
  await guest.until(() => priorities(/need a restart: listen/), [WARNING]);
  assert.equal(await property("MainPID"), pid);
});

test("a reload of a bad configuration fails, and the old one stays", async () => {
  const pid = await property("MainPID");
  await configure({ fps: 0 });
  assert.notEqual((await guest.attempt("systemctl reload lp586xd")).status, 0);
  await guest.until(async () => /old configuration stays: .*fps/.test(await property("StatusText")));
  await guest.until(() => priorities(/old configuration stays/), [ERROR]);
  await untilState("running");
  assert.equal(await property("MainPID"), pid);
  assert.equal((await call("info.get")).fps, 12);
  await light(3);
  await configure();
});

test("a stop is clean and dark, and the picture returns with the start", async () => {
  const picture = await light(4);
  await guest.run("systemctl stop lp586xd");
  assert.equal(await property("Result"), "success");
  assert.deepEqual(await shown(), DARK);
  await guest.run("systemctl start lp586xd");
  await guest.until(shown, picture);
});

test("a crash is followed by a restart", async () => {
  const pid = await property("MainPID");
  await crash();
  await untilReplaced(pid);
  assert.equal(await property("NRestarts"), "1");
  await light(5);
});

// The restart is put off, since it would reset the chips too.
for (const [name, more] of [
  ["without", {}],
  ["with", { enable: { line: "GPIO27" } }],
]) {
  test(`a crash leaves the LEDs dark, ${name} an enable line`, async (t) => {
    await override(t, "RestartSec=1h");
    t.after(() => guest.run("echo 1 >/sys/kernel/debug/lp586x_vio_en"));
    await configure(more);
    await guest.run("systemctl restart lp586xd");
    await light(6);
    await crash();
    await untilState("auto-restart");
    assert.deepEqual(await shown(), DARK);
    assert.equal((await board()).enable, more.enable ? 0 : 1);
    await guest.run("systemctl stop lp586xd");
  });
}

test("a crash leaves them dark even if the configuration has been spoilt", async () => {
  await configure();
  await guest.run("systemctl start lp586xd");
  await light(13);
  await guest.write(CONFIG, "{");
  await crash();
  await untilState("failed");
  assert.deepEqual(await shown(), DARK);
  await configure();
});

test("without the unit's ExecStopPost, a crash would leave them lit", async (t) => {
  await override(t, "Restart=no\nExecStopPost=");
  await guest.run("systemctl start lp586xd");
  const picture = await light(7);
  await crash();
  await untilState("failed");
  assert.deepEqual(await shown(), picture);
});

test("the watchdog is fed while the LEDs are dark and the frame clock rests", async () => {
  await guest.run("systemctl start lp586xd");
  const pid = await property("MainPID");
  await call("output.set", { on: false });
  await guest.until(shown, DARK);
  const fedUs = async () => Number(await property("WatchdogTimestampMonotonic"));
  const since = await fedUs();
  assert.equal(await property("WatchdogUSec"), "10s");
  await guest.until(async () => (await fedUs()) > since + 10e6);
  assert.equal(await property("MainPID"), pid);
  await call("output.set", { on: true });
});

async function expectWatchdog(hang, release = () => {}) {
  const count = () => guest.run("journalctl -u lp586xd -o cat | grep -c 'Watchdog timeout' || true").then(Number);
  const [pid, earlier] = [await property("MainPID"), await count()];
  await hang(pid);
  await guest.until(count, earlier + 1);
  await release();
  await untilReplaced(pid);
}

test("the watchdog restarts the daemon when the loop hangs", async () => {
  await expectWatchdog((pid) => guest.run(`kill -STOP ${pid}`));
  await light(8);
});

test("the watchdog restarts the daemon when only a bus thread hangs", async () => {
  const stick = (value) => guest.run(`echo ${value} >/sys/module/lp586x_board/parameters/stuck`);
  await call("layer.set", { effect: "rainbow" });
  await expectWatchdog(
    () => stick(1),
    () => stick(0),
  );
  await light(9);
});

test("an upgrade restarts the service, with its configuration and state", async () => {
  const [pid, picture] = [await property("MainPID"), await light(10)];
  await guest.run("dpkg --install /opt/lp586xd.deb");
  await untilReplaced(pid);
  await guest.until(shown, picture);
});

test("the manual's drop-in opens a port below 1024", async (t) => {
  const manual = readFileSync(join(ROOT, "docs/deployment.md"), "utf8");
  await override(t, /^\[Service\]\n(Capability[^`]*)/m.exec(manual)[1]);
  await configure({ listen: "127.0.0.1:80" });
  await guest.run("systemctl restart lp586xd; curl -fsS -m 80 http://127.0.0.1/healthz");
});

test("a bad configuration is logged as an error, and not restarted", async () => {
  await guest.run("systemctl stop lp586xd");
  await configure({ pacing: "hasty" });
  assert.notEqual((await guest.attempt("systemctl start lp586xd")).status, 0);
  // A unit that is going to restart is in "auto-restart" instead.
  assert.equal(await property("SubState"), "failed");
  assert.equal(await property("ExecMainStatus"), "2");
  await guest.until(() => priorities(/hasty/), [ERROR]);
});

test("with the socket unit, a bad configuration turns the client away", async () => {
  await guest.run("systemctl start lp586xd.socket");
  // curl's codes for a connection that was closed; a time-out is 28.
  assert.ok([52, 56].includes((await guest.attempt(health)).status));
  await untilState("failed");
});

test("a client of either socket starts the daemon", async () => {
  await configure({ listen: "127.0.0.1:5861", unix_socket: undefined });
  await light(11);
  assert.equal((await guest.attempt("curl -s http://127.0.0.1:5861/healthz")).status, 7);
  await guest.run("systemctl stop lp586xd");
  assert.equal((await as("nobody", health)).status, 7);
  assert.equal(await property("SubState"), "dead");
  assert.equal((await as("client", health)).status, 0);
  assert.equal(await property("SubState"), "running");
});

test("removing the package stops the service and its socket, dark", async () => {
  await light(12);
  await guest.run("dpkg --remove lp586xd");
  assert.deepEqual(await shown(), DARK);
  assert.equal((await guest.attempt("curl -s http://127.0.0.1:5860/healthz")).status, 7);
});

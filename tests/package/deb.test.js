// The package in a copy of the minimal Debian that tests/package/run made. The tests run in order.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { scratch } from "../e2e/support/daemon.js";
import { checkDemo, command, withDaemon } from "../support/installed.js";

const { DEB, DEBIAN_ROOT } = process.env;
const CONFIG = "/etc/lp586xd/config.json";
const STATE = "/var/lib/lp586xd";

const folder = scratch();
const root = join(folder, "root");
const inside = (...words) => command(["chroot", root, ...words]);
const asDaemon = ["chroot", "--userspec=lp586xd:lp586xd", root];

before(() => {
  command(["cp", "-a", DEBIAN_ROOT, root]);
  command(["cp", DEB, join(root, "first.deb")]);
});

test("it installs with nothing but what it depends on", () => {
  inside("dpkg", "--install", "/first.deb");
  assert.match(inside("dpkg-query", "--status", "lp586xd"), /^Status: install ok installed$/m);
});

test("it has both programs, the units, the rules, samples, man pages and completion", () => {
  const files = inside("dpkg", "--listfiles", "lp586xd").replace(/^\/usr/gm, "").split("\n");
  for (const file of [
    "/bin/lp586xd",
    "/bin/lp586xctl",
    "/lib/systemd/system/lp586xd.service",
    "/lib/systemd/system/lp586xd.socket",
    "/lib/sysusers.d/lp586xd.conf",
    "/lib/udev/rules.d/60-lp586xd.rules",
    "/share/bash-completion/completions/lp586xd",
    "/share/bash-completion/completions/lp586xctl",
    "/share/doc/lp586xd/copyright",
    "/share/doc/lp586xd/deployment.md",
    "/share/lp586xd/samples/spi.json",
    "/share/man/man1/lp586xctl.1.gz",
    "/share/man/man5/lp586xd-config.5.gz",
    "/share/man/man8/lp586xd.8.gz",
  ])
    assert.ok(files.includes(file), file);
  for (const page of files.filter((file) => /^\/share\/man\/.*\.gz$/.test(file)))
    command(["mandoc", "-Tlint", "-Wwarning", join(root, "usr", page)]);
});

test("it makes a system user in the buses' groups, and no configuration", () => {
  assert.ok(Number(inside("id", "-u", "lp586xd")) < 1000);
  assert.deepEqual(inside("id", "-Gn", "lp586xd").split(" ").sort(), ["gpio", "i2c", "lp586xd", "spi"]);
  assert.deepEqual(readdirSync(join(root, "etc/lp586xd")), []);
});

test("the man page and the completion know every option", () => {
  const options = [...new Set(inside("lp586xd", "--help").match(/--[a-z-]+/g))].sort();
  const page = inside("zcat", "/usr/share/man/man8/lp586xd.8.gz").replaceAll("\\-", "-");
  assert.deepEqual([...new Set(page.match(/--[a-z-]+/g))].sort(), options);
  const complete = `. /usr/share/bash-completion/completions/lp586xd
    COMP_WORDS=(lp586xd --) COMP_CWORD=1; _lp586xd; echo "\${COMPREPLY[@]}"`;
  // Process substitution needs /dev/fd, which the scratch root lacks.
  assert.deepEqual(command(["bash", "-c", complete.replace("/usr", `${root}/usr`)]).split(" ").sort(), options);
});

test("every sample passes the check", () => {
  for (const sample of readdirSync(join(root, "usr/share/lp586xd/samples")))
    inside("lp586xd", "--check", "--config", `/usr/share/lp586xd/samples/${sample}`);
});

test("it runs the demo and serves the panel", () => checkDemo([...asDaemon, "lp586xd"]));

test("an upgrade keeps the configuration and the state", async () => {
  const config = '{"chips": [{"name": "a", "model": "LP5861", "spi": "/dev/spidev0.0", "max_current_ma": 3}]}';
  writeFileSync(join(root, CONFIG), config);
  inside("install", "-d", "-o", "lp586xd", STATE);
  const daemon = [...asDaemon, "lp586xd", "--simulate", "--state-dir", STATE];
  const call = (address, method, params = {}) =>
    JSON.parse(inside("lp586xctl", "--address", address, "--json", "call", method, JSON.stringify(params)));
  await withDaemon(daemon, (address) => {
    call(address, "layer.set", { name: "kept", effect: "rainbow" });
    call(address, "preset.save", { name: "evening" });
  });

  const unpacked = join(folder, "next");
  command(["dpkg-deb", "--raw-extract", DEB, unpacked]);
  command(["sed", "-i", "s/^Version: .*/&+next/", join(unpacked, "DEBIAN/control")]);
  command(["dpkg-deb", "-Znone", "--build", unpacked, join(root, "next.deb")]);
  inside("dpkg", "--install", "/next.deb");
  assert.match(inside("dpkg-query", "--show", "lp586xd"), /\+next$/);

  assert.equal(readFileSync(join(root, CONFIG), "utf8"), config);
  await withDaemon(daemon, (address) => {
    const names = (list) => list.map(({ name }) => name);
    assert.deepEqual(names(call(address, "layers.list").layers), ["kept"]);
    assert.deepEqual(names(call(address, "presets.list").presets), ["evening"]);
  });
});

test("removing keeps the state; purging takes it, and leaves the configuration", () => {
  const left = () => ["/usr/bin/lp586xd", STATE, CONFIG].filter((path) => existsSync(join(root, path)));
  inside("dpkg", "--remove", "lp586xd");
  assert.deepEqual(left(), [STATE, CONFIG]);
  inside("dpkg", "--purge", "lp586xd");
  assert.deepEqual(left(), [CONFIG]);
});

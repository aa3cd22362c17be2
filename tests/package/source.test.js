// Builds from a clone and installs it, as a user or a distribution would. The clone is gone before any test runs.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chip, ROOT, scratch } from "../e2e/support/daemon.js";
import { build, checkDemo, command } from "../support/installed.js";

const folder = scratch();
const configured = join(folder, "configured");
const moved = join(folder, "another prefix");
const staged = join(folder, "staged");
const bare = join(folder, "bare");
const unit = (prefix) => readFileSync(join(prefix, "lib/systemd/system/lp586xd.service"), "utf8");
const libraries = (prefix) => command(["readelf", "--dynamic", join(prefix, "bin/lp586xd")]);

/** A repository of its own, so that changes which are not yet committed are tested too. */
function publish(origin) {
  command(["git", "init", "--quiet", "--bare", origin]);
  const author = ["-c", "user.name=test", "-c", "user.email=test@localhost"];
  const git = ["git", "--git-dir", origin, "--work-tree", ROOT, ...author];
  command([...git, "add", "--all"], { cwd: ROOT });
  command([...git, "commit", "--quiet", "--no-verify", "--no-gpg-sign", "--message", "Everything"], { cwd: ROOT });
  return pathToFileURL(origin).href;
}

/** What pkg-config knows, but for systemd and mosquitto. */
function packagesWithoutOptions() {
  const kept = join(folder, "pkgconfig");
  mkdirSync(kept);
  for (const place of command(["pkg-config", "--variable=pc_path", "pkg-config"]).split(":").filter(existsSync)) {
    for (const name of readdirSync(place).filter((each) => each.endsWith(".pc") && !/systemd|mosquitto/.test(each)))
      command(["ln", "-sf", join(place, name), kept]);
  }
  return kept;
}

before(() => {
  const checkout = join(folder, "checkout");
  const output = join(checkout, "build");
  // So that ccache serves a checkout in a new place too.
  Object.assign(process.env, { CCACHE_BASEDIR: checkout, CCACHE_NOHASHDIR: "1" });
  command(["git", "clone", "--quiet", publish(join(folder, "origin.git")), checkout]);
  build(checkout, output, [`-DCMAKE_INSTALL_PREFIX=${configured}`]);
  command(["cmake", "--install", output]);
  command(["cmake", "--install", output, "--prefix", moved]);
  command(["cmake", "--install", output, "--prefix", "/usr"], { env: { ...process.env, DESTDIR: staged } });

  // The objects stay, and CMake forgets what it had found.
  rmSync(join(output, "CMakeCache.txt"));
  process.env.PKG_CONFIG_LIBDIR = packagesWithoutOptions();
  build(checkout, output, [`-DCMAKE_INSTALL_PREFIX=${bare}`, "-DLP586XD_SYSTEMD=OFF", "-DLP586XD_MQTT=OFF"]);
  command(["cmake", "--install", output]);
  rmSync(checkout, { recursive: true });
});

for (const [name, prefix] of [
  ["in the configured prefix", configured],
  ["in a prefix given only to --install", moved],
  ["without systemd and MQTT", bare],
]) {
  test(`${name}, it runs the demo and serves the panel`, async () => {
    await checkDemo([join(prefix, "bin/lp586xd")]);
    assert.match(command([join(prefix, "bin/lp586xctl"), "--version"]), /^lp586xctl \d/);
  });
}

test("the unit names the program where it will run", () => {
  assert.ok(unit(configured).includes(`\nExecStart="${configured}/bin/lp586xd"\n`));
  assert.ok(unit(moved).includes(`\nExecStart="${moved}/bin/lp586xd"\n`));
  assert.ok(unit(join(staged, "usr")).includes('\nExecStart="/usr/bin/lp586xd"\n'));
});

test("the unit waits for the file that the daemon reads", () => {
  const path = join(configured, "etc/lp586xd/config.json");
  for (const prefix of [configured, moved]) {
    assert.ok(unit(prefix).includes(`\nConditionPathExists=${path}\n`));
    assert.ok(command([join(prefix, "bin/lp586xd"), "--help"]).includes(path));
  }
});

test("without systemd and MQTT, neither is linked or installed, and mqtt is refused", () => {
  for (const library of [/libsystemd/, /libmosquitto/]) {
    assert.match(libraries(configured), library);
    assert.doesNotMatch(libraries(bare), library);
  }
  assert.ok(!existsSync(join(bare, "lib/systemd")));
  const config = join(folder, "mqtt.json");
  writeFileSync(config, JSON.stringify({ chips: [chip("LP5861")], mqtt: { broker: "127.0.0.1" } }));
  const check = ["--check", "--config", config];
  command([join(configured, "bin/lp586xd"), ...check]);
  const { status, stderr } = spawnSync(join(bare, "bin/lp586xd"), check, { encoding: "utf8" });
  assert.equal(status, 2);
  assert.match(stderr, /this build has no MQTT/);
});

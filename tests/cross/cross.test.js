// Run by tests/cross/run, which unpacks the sysroots.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "../e2e/support/daemon.js";
import { build, checkDemo, command } from "../support/installed.js";

const TARGETS = {
  arm64: { emulator: "qemu-aarch64", elfMachine: 183 },
  armhf: { emulator: "qemu-arm", elfMachine: 40 },
};

const unitTests = readdirSync(join(ROOT, "tests/unit")).filter((name) => name.endsWith("_test.c"));

for (const architecture of process.env.ARCHITECTURES.split(" ")) {
  test(architecture, async (t) => {
    const { emulator, elfMachine } = TARGETS[architecture];
    const sysroot = join(ROOT, `build/debian/sysroot-${architecture}`);
    const folder = join(ROOT, `build/${architecture}`);
    const emulated = (program) => [emulator, "-L", sysroot, join(folder, program)];

    build(ROOT, folder, [
      `-DCMAKE_TOOLCHAIN_FILE=${join(ROOT, `cmake/toolchains/${architecture}.cmake`)}`,
      `-DCMAKE_SYSROOT=${sysroot}`,
      "-DLP586XD_TESTS=ON",
      // Optimised as a release is, but with its assertions.
      "-DCMAKE_C_FLAGS_RELWITHDEBINFO=-O2",
    ]);
    for (const program of ["lp586xd", "lp586xctl"])
      assert.equal(readFileSync(join(folder, program)).readUInt16LE(18), elfMachine, program);

    for (const name of unitTests.map((file) => file.slice(0, -".c".length)))
      await t.test(name, () => void command(emulated(`tests/${name}`), { cwd: join(ROOT, "tests"), timeout: 600_000 }));
    await t.test("the demo", () => checkDemo(emulated("lp586xd")));
  });
}

// Boots the guest that tests/kernel/run has put together, and runs commands in it. It has no network.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { inspect, isDeepStrictEqual } from "node:util";

const FOLDER = fileURLToPath(new URL("../../build/kernel", import.meta.url));
const CONSOLE = join(FOLDER, "console.log");

/** Only bounds on a failing test. */
const ANSWER_PATIENCE_MS = 600_000;
const CONDITION_PATIENCE_MS = 90_000;

const brief = (value) => inspect(value, { maxArrayLength: 6 });

export class Guest {
  #qemu;
  #lines;

  async boot() {
    // The timer check fails, with a panic, when the host is busy.
    const kernel = "console=ttyS0 quiet panic=-1 mitigations=off no_timer_check";
    const append = `${kernel} rdinit=/lib/systemd/systemd systemd.mask=getty.target`;
    // KVM can hang even where its device exists, so the processor is emulated.
    const machine = ["-accel", "tcg", "-m", "1024", "-nodefaults", "-nic", "none", "-display", "none", "-no-reboot"];
    const files = ["-kernel", join(FOLDER, "vmlinuz"), "-initrd", join(FOLDER, "initramfs"), "-append", append];
    const ports = ["-serial", `file:${CONSOLE}`, "-serial", "stdio"];
    this.#qemu = spawn("qemu-system-x86_64", [...machine, ...files, ...ports], { stdio: ["pipe", "pipe", "inherit"] });
    process.on("exit", () => this.halt());
    this.#lines = createInterface({ input: this.#qemu.stdout })[Symbol.asyncIterator]();
    await this.#answer();
  }

  halt() {
    this.#qemu?.kill("SIGKILL");
  }

  async #answer() {
    const timer = setTimeout(() => this.halt(), ANSWER_PATIENCE_MS);
    const { value, done } = await this.#lines.next();
    clearTimeout(timer);
    if (done) assert.fail(`the guest has stopped answering:\n${readFileSync(CONSOLE, "utf8").slice(-3000)}`);
    const [status, output] = value.split(" ");
    return { status: Number(status), output: Buffer.from(output, "base64").toString().trim() };
  }

  /** Runs a bash script as root: { status, output }. */
  attempt(script) {
    this.#qemu.stdin.write(`${Buffer.from(script).toString("base64")}\n`);
    return this.#answer();
  }

  /** The output of a script that must succeed. */
  async run(script) {
    const { status, output } = await this.attempt(script);
    if (status !== 0) await this.#fail(`${script.slice(0, 300)}\nended with ${status}: ${output}`);
    return output;
  }

  write(path, text) {
    return this.run(`mkdir -p "$(dirname ${path})"; cat >${path} <<'END'\n${text}\nEND`);
  }

  /** Polls until `read` gives `expected`. */
  async until(read, expected = true) {
    const deadline = Date.now() + CONDITION_PATIENCE_MS;
    for (let value; !isDeepStrictEqual((value = await read()), expected); await sleep(100)) {
      if (Date.now() > deadline) await this.#fail(`${read} gave ${brief(value)}, not ${brief(expected)}`);
    }
  }

  async #fail(message) {
    assert.fail(`${message}\n${(await this.attempt("journalctl --lines 25")).output}`);
  }
}

// Puts the simulator under the daemon's real spidev, i2c-dev and libgpiod code, as a preloaded library.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BUILD, scratch } from "./daemon.js";

const RECORD_SIZE = 1024 + 8;

/** `chips` are as in a configuration, each with an optional `state`: see tests/preload/sim_board.c. */
export function devices(chips, { adapter = "0 0 0" } = {}) {
  const report = join(scratch(), "report");
  const record = (index) => readFileSync(report).subarray(index * RECORD_SIZE, (index + 1) * RECORD_SIZE);
  const env = {
    LD_PRELOAD: join(BUILD, "tests/libsim_board.so"),
    // The library comes before the sanitizer's, and has its own copy of the daemon's tables.
    ASAN_OPTIONS: "verify_asan_link_order=0:detect_odr_violation=0",
    SIM_CHIPS: chips.map((c) => `${c.model} ${c.spi ?? c.i2c} ${c.address ?? 0} ${c.state ?? "off"};`).join(""),
    SIM_ADAPTER: adapter,
    SIM_REPORT: report,
  };
  return {
    env,
    options: { args: [], env },
    registers: (index) => record(index).subarray(0, 1024),
    breaches: () => chips.reduce((sum, _, index) => sum + record(index).readUInt32LE(1024), 0),
    /** The 16-bit values on display; none while the chip is in standby. */
    shown(index, count) {
      const registers = record(index);
      return registers[0] ? Array.from({ length: count }, (_, dot) => registers.readUInt16LE(0x200 + 2 * dot)) : [];
    },
  };
}

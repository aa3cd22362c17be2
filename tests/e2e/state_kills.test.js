// A kill at any moment loses no save that was answered.
import assert from "node:assert/strict";
import { test } from "node:test";
import { noise, scratch, start } from "./support/daemon.js";
import { png, solid, upload } from "./support/scenes.js";

/** Things that hold a rising number. `read` gives the number that came back, or 0 if there is none. */
const SUBJECTS = [
  {
    save: (daemon, seed) => daemon.call("preset.save", { name: "p", layers: [solid("red", { seed })] }),
    read: async (daemon) => (await daemon.call("preset.get", { name: "p" })).layers[0].seed,
  },
  {
    save: (daemon, fade_ms) =>
      daemon.call("playlist.save", { name: "l", entries: [{ preset: "p", duration_ms: 1000, fade_ms }] }),
    read: async (daemon) => (await daemon.call("playlists.list")).playlists[0]?.entries[0].fade_ms ?? 0,
  },
  {
    save: (daemon, fade_ms) => daemon.call("schedule.set", { entries: [{ time: "03:00", on: true, fade_ms }] }),
    read: async (daemon) => (await daemon.call("schedule.get")).entries[0]?.fade_ms ?? 0,
  },
  {
    save: async (daemon, width) => assert.equal((await upload(daemon, "i", png(Array(3 * width).fill(9)))).status, 200),
    read: async (daemon) => (await daemon.call("images.list")).images[0]?.width ?? 0,
  },
];

/** Saves all subjects side by side without pause, and kills the daemon at the answer numbered `fatal`. */
async function saveUntilKilled(daemon, answered, fatal) {
  let killed;
  const saveOnAndOn = async ({ save }, i) => {
    while (!killed) {
      await save(daemon, answered[i] + 1);
      answered[i]++;
      if (--fatal === 0) killed = daemon.stop("SIGKILL");
    }
  };
  await Promise.all(SUBJECTS.map((subject, i) => saveOnAndOn(subject, i).catch((error) => assert.ok(killed, error))));
  assert.equal(await killed, "SIGKILL");
}

async function survive(t, seed, kills) {
  const folder = scratch();
  const answered = SUBJECTS.map(() => 0);
  let daemon = await start(t, {}, { folder });
  await SUBJECTS[0].save(daemon, 0);
  for (const random of noise(kills, seed)) {
    await saveUntilKilled(daemon, answered, 1 + (random % 8));
    daemon = await start(t, {}, { folder });
    assert.deepEqual((await daemon.call("storage.get")).set_aside, []);
    for (const [i, { read }] of SUBJECTS.entries()) {
      const found = await read(daemon);
      // The save that was under way may or may not have landed.
      assert.ok(found === answered[i] || found === answered[i] + 1, `subject ${i}: ${found} after ${answered[i]}`);
      answered[i] = found;
    }
  }
  assert.ok(Math.min(...answered) > 0);
}

test("200 kills during saves lose nothing", (t) => Promise.all([1, 2].map((seed) => survive(t, seed, 100))));

// The example programs take the display over, and give it back.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { repeat, ROOT, start, until } from "./support/daemon.js";
import { bearer, TOKEN, tokenFile } from "./support/http.js";

const WHITE = repeat([65535, 65535, 65535], 6);

for (const [program, file, darkChannel] of [
  ["/usr/bin/python3", "push.py", 1],
  [process.execPath, "push.js", 2],
]) {
  test(`examples/${file}`, async (t) => {
    const daemon = await start(t, { token_file: tokenFile(TOKEN) });
    daemon.headers = bearer(TOKEN);
    await daemon.call("layer.set", { effect: "solid", params: { color: "white" } });
    const launch = (seconds) => {
      const args = [join(ROOT, "examples", file), `ws://127.0.0.1:${daemon.port}`, seconds];
      const child = spawn(program, args, { env: { ...process.env, LP586XD_TOKEN: TOKEN }, stdio: "inherit" });
      t.after(() => child.kill());
      return child;
    };

    // More levels than 8 bits can give.
    const levels = new Set();
    const endless = launch("1000");
    await until(async () => {
      const shown = await daemon.shown();
      if (shown[darkChannel] === 0) shown.forEach((level) => levels.add(level));
      return levels.size > 256;
    });
    endless.kill();
    await daemon.untilShown(WHITE);

    assert.deepEqual(await once(launch("0.1"), "exit"), [0, null]);
    await daemon.untilShown(WHITE);
  });
}

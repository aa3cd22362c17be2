// Keeps the panel connected: finds out whether a token is needed, notices a dead line, and tries again.
import { hasToken, refusalOf, request, setToken } from "./access.js";
import { connect, hangUp, isConnected } from "./rpc.js";
import { Signal } from "./signal.js";
import { loadAll, loadStatus, online } from "./store.js";

export const STATUS_PERIOD_MS = 500;
const PATIENCE_MS = 8000;
const LONGEST_RETRY_MS = 3000;

/** @type {Signal<string>} Why the daemon, or a proxy before it, turns the panel away. */
export const refusal = new Signal("");

/** @param {number} timeMs */
const sleep = (timeMs) => new Promise((resolve) => setTimeout(resolve, timeMs));

/** A page cannot see why an upgrade failed, so a plain request goes first. */
async function knock() {
  const body = JSON.stringify({ jsonrpc: "2.0", id: 0, method: "session.get" });
  const reply = await request("rpc", { method: "POST", body, signal: AbortSignal.timeout(PATIENCE_MS) }).catch(
    () => null,
  );
  refusal.set(reply && !reply.ok && reply.status !== 401 ? await refusalOf(reply) : "");
  return reply?.status;
}

/** The status poll doubles as the sign of life: without it the connection is given up. */
async function converse() {
  let watchdog = setTimeout(hangUp, PATIENCE_MS);
  let isOpen = true;
  const poll = async () => {
    await loadAll();
    online.set(true);
    while (isOpen) {
      clearTimeout(watchdog);
      watchdog = setTimeout(hangUp, PATIENCE_MS);
      await loadStatus();
      clearTimeout(watchdog);
      await sleep(document.hidden ? 10 * STATUS_PERIOD_MS : STATUS_PERIOD_MS);
    }
  };
  await connect(() =>
    poll().catch((error) => {
      if (!isOpen || !isConnected()) return;
      hangUp();
      reportError(error);
    }),
  );
  isOpen = false;
  clearTimeout(watchdog);
}

/** @param {(wasRefused: boolean) => Promise<string>} askToken */
export async function stayConnected(askToken) {
  for (let failures = 0; ; failures++) {
    const answer = await knock();
    if (answer === 401) {
      const wasRefused = hasToken();
      setToken("");
      setToken(await askToken(wasRefused));
      continue;
    }
    if (answer === 200) await converse();
    if (online.value) failures = 0;
    online.set(false);
    await sleep(Math.min(250 * 2 ** failures, LONGEST_RETRY_MS));
  }
}

/**
 * Sends one value at a time, and of those that come meanwhile only the last. A slider then acts as
 * fast as the line allows, and nothing queues up.
 * @template T
 * @param {(value: T) => Promise<unknown>} send Must not reject.
 * @param {() => void} [onIdle]
 */
export function latest(send, onIdle) {
  /** @type {T[]} */
  let next = [];
  const sender = {
    busy: false,
    /** @param {T} value */
    async push(value) {
      next = [value];
      if (sender.busy) return;
      sender.busy = true;
      while (next.length) await send(next.splice(0)[0]);
      sender.busy = false;
      onIdle?.();
    },
  };
  return sender;
}

/**
 * A value that parts of the page watch.
 * @template T
 */
export class Signal {
  /** @type {Set<(value: T) => void>} */
  #watchers = new Set();

  /** @param {T} [value] Left out, watchers wait for the first one. */
  constructor(value) {
    this.value = /** @type {T} */ (value);
  }

  /** @param {T} value */
  set(value) {
    if (value === this.value) return;
    this.value = value;
    for (const watcher of this.#watchers) watcher(value);
  }

  /** @param {(value: T) => void} watcher Called now, and at every change. */
  watch(watcher) {
    this.#watchers.add(watcher);
    if (this.value !== undefined) watcher(this.value);
  }
}

/**
 * Runs `watcher` once all the signals have values, and whenever one changes.
 * @param {Signal<any>[]} signals
 * @param {() => void} watcher
 */
export function watchAll(signals, watcher) {
  for (const signal of signals) signal.watch(() => signals.every(({ value }) => value !== undefined) && watcher());
}

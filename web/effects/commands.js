// A layer as a command for a shell.

/** @param {string} word */
const quoted = (word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

/**
 * The parameters of a `layer.set` that makes this look, whatever the layer showed before.
 * @param {Layer} layer
 */
const settingsOf = ({ name, effect, params, zone, priority, opacity, blend, pinned }) => ({
  name,
  effect,
  params,
  zone,
  priority,
  opacity,
  blend,
  ...(pinned && { pinned }),
});

/**
 * @param {Layer} layer
 * @param {string} url Of `/rpc`.
 * @param {boolean} needsToken The token itself is never copied.
 */
export function asCurl(layer, url, needsToken) {
  const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "layer.set", params: settingsOf(layer) });
  return `curl ${needsToken ? '-H "Authorization: Bearer $LP586XD_TOKEN" ' : ""}-d ${quoted(body)} ${quoted(url)}`;
}

/** @param {Layer} layer */
export function asCtl(layer) {
  const { effect, params = {}, ...options } = settingsOf(layer);
  /** @param {unknown} value */
  const text = (value) => (typeof value === "string" ? value : JSON.stringify(value));
  // Text that would be read as JSON is written as JSON.
  const pairs = Object.entries(params).map(([key, value]) =>
    typeof value === "string" && /^([[{]|null$)/.test(value)
      ? `${key}:=${JSON.stringify(value)}`
      : `${key}=${text(value)}`,
  );
  const flags = Object.entries(options).flatMap(([key, value]) =>
    value === true ? `--${key}` : [`--${key}`, text(value)],
  );
  return ["lp586xctl", "set", String(effect), ...pairs, ...flags].map(quoted).join(" ");
}

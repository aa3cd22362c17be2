// Reaches the daemon by URLs relative to the page, so that a proxy may add a prefix, and adds the token.

const BASE = new URL(".", location.href);
const TOKEN_KEY = `lp586xd token ${BASE.pathname}`;
/** A longer token does not fit in a subprotocol, and goes as a cookie. */
const SUBPROTOCOL_ROOM = 109;

/**
 * Browsers can be set to refuse storage. A setting then lasts as long as the page.
 * @param {string} key
 * @param {string} [value] To store; left out, the stored one is only read.
 */
export function stored(key, value) {
  try {
    if (value !== undefined) localStorage.setItem(key, value);
    return localStorage.getItem(key) ?? "";
  } catch {
    return value ?? "";
  }
}

let token = stored(TOKEN_KEY);

export const hasToken = () => token !== "";

/** A subprotocol may not hold brackets, which encodeURIComponent() leaves. */
const encodedToken = () => encodeURIComponent(token).replaceAll("(", "%28").replaceAll(")", "%29");

/** @param {string} value */
function setCookie(value) {
  const secure = BASE.protocol === "https:" ? "; Secure" : "";
  document.cookie = `lp586xd_token=${value}; Path=${BASE.pathname}; SameSite=Strict${secure}${value ? "" : "; Max-Age=0"}`;
}

/** @param {string} value Empty to forget it. */
export function setToken(value) {
  token = stored(TOKEN_KEY, value);
  setCookie("");
}

/** @param {string} path */
export const urlOf = (path) => new URL(path, BASE).href;

/**
 * @param {string} path
 * @param {RequestInit} options
 */
export const request = (path, options) =>
  fetch(urlOf(path), { ...options, headers: token ? { Authorization: `Bearer ${token}` } : {} });

/**
 * Why a request was refused: in the daemon's words, or else the proxy's status.
 * @param {Response} reply
 * @returns {Promise<string>}
 */
export async function refusalOf(reply) {
  const body = await reply.json().catch(() => null);
  return body?.error?.message ?? `the server answered ${reply.status} ${reply.statusText}`.trim();
}

/** @param {string} path */
export function openSocket(path) {
  const encoded = encodedToken();
  const fits = encoded.length <= SUBPROTOCOL_ROOM;
  if (!fits) setCookie(encoded);
  const socket = new WebSocket(
    urlOf(path).replace(/^http/, "ws"),
    token && fits ? ["lp586xd", `bearer.${encoded}`] : [],
  );
  socket.binaryType = "arraybuffer";
  return socket;
}

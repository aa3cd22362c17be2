// The clients of load.js. They write bytes that are made once, so that the daemon gets the processor.
import { connect } from "node:net";
import { UPGRADE, head, rpc } from "../e2e/support/http.js";

const JSON_BYTES = 128 * 1024;
const TICK_MS = 1000 / 120;

/**
 * A WebSocket message from a client, with a mask of zeros.
 * @param {string | Buffer} payload
 * @returns {Buffer}
 */
function message(payload) {
  const body = Buffer.from(payload);
  const size = body.length;
  const length = size < 126 ? [size] : size < 65536 ? [126, size >> 8, size] : [127, 0, 0, 0, 0, 0, size >> 16, size >> 8, size];
  length[0] |= 0x80;
  return Buffer.concat([Buffer.from([typeof payload === "string" ? 0x81 : 0x82, ...length, 0, 0, 0, 0]), body]);
}

/** @type {(bytes: Buffer, count: number) => Buffer} */
const times = (bytes, count) => Buffer.concat(Array(count).fill(bytes));
/** @type {(call: string) => string} */
const fullBatch = (call) => `[${Array(256).fill(call)}]`;
/** @type {(pixels: number) => Buffer} */
const frame = (pixels) => message(Buffer.alloc(3 * pixels, "lights"));

/** Messages of exactly the limit: the most values, the most keys, and one that is taken. */
const LARGEST = [
  rpc("frame.set", { name: "large", pixels: Array(65_480).fill(0) }),
  rpc("layer.set", Object.fromEntries(Array.from({ length: 14_000 }, (_, i) => [`k${i.toString(36)}`, 0]))),
  rpc("session.get", {}, "é".repeat(65_000)),
].map((text) => text + " ".repeat(JSON_BYTES - Buffer.byteLength(text)));

/**
 * @typedef {object} Kind
 * @property {number} count
 * @property {string} [path] Of its WebSocket. Without one, what it sends is the whole of its requests.
 * @property {(pixels: number) => Buffer[]} sends One of these in turn, unless the last is still unsent.
 * @property {number} everyMs 0 for as fast as the daemon takes them.
 * @property {boolean} [isDeaf] It never reads.
 * @property {number} [lifeMs] After so long it resets its connection, and makes another.
 */

/** @type {Record<string, Kind>} */
export const KINDS = {
  stream: { count: 56, path: "/frames?priority=-1", sends: (pixels) => [frame(pixels)], everyMs: TICK_MS },
  blended: { count: 8, path: "/frames?format=rgba8&interpolate=1&ack=1", sends: (pixels) => [message(Buffer.alloc(4 * pixels, "0123456"))], everyMs: 33 },
  preview: { count: 4, path: "/preview", sends: () => [message("")], everyMs: 10_000 },
  "frame-flood": { count: 4, path: "/frames", sends: (pixels) => [times(frame(pixels), 100)], everyMs: 0 },
  "error-flood": { count: 1, path: "/frames", sends: () => [times(message("x"), 5000)], everyMs: 0 },
  "call-flood": { count: 2, path: "/rpc", sends: () => ["info.get", "layers.list", "status.get", "rpc.discover"].map((method) => times(message(rpc(method)), 500)), everyMs: 0 },
  largest: { count: 3, path: "/rpc", sends: () => LARGEST.map(message), everyMs: 250 },
  batch: { count: 2, path: "/rpc", sends: () => [rpc("info.get"), rpc("layer.set", { name: "batch", effect: "comet", fade_ms: 100, ttl_ms: 900 })].map((call) => message(fullBatch(call))), everyMs: 1000 },
  "deaf-caller": { count: 4, path: "/rpc", sends: () => [message(rpc("events.subscribe")), message(rpc("effects.list"))], everyMs: 100, isDeaf: true, lifeMs: 30_000 },
  "deaf-sender": { count: 3, path: "/frames?ack=1&priority=-1", sends: (pixels) => [frame(pixels)], everyMs: TICK_MS, isDeaf: true },
  "deaf-preview": { count: 3, path: "/preview?fps=120&format=rgba16", sends: () => [message("")], everyMs: 10_000, isDeaf: true },
  dropping: { count: 8, path: "/frames?ack=1", sends: (pixels) => [frame(pixels), frame(pixels).subarray(0, 99)], everyMs: 50, lifeMs: 120 },
  post: { count: 2, sends: () => LARGEST.map((text) => Buffer.from(head("POST /rpc", { "Content-Length": JSON_BYTES }) + text)), everyMs: 500 },
};

/** @typedef {{ clients: number, connections: number, sentMb: number, readMb: number }} Totals */

const discarded = Buffer.alloc(256 * 1024);

/** Connects again whenever its connection ends, until it is stopped. */
class Client {
  turn = 0;
  isStopped = false;

  /**
   * @param {number} port
   * @param {Kind} kind
   * @param {Buffer[]} sends
   * @param {Totals} totals
   */
  constructor(port, kind, sends, totals) {
    Object.assign(this, { port, kind, sends, totals });
    this.timer = setTimeout(() => this.open(), Math.random() * Math.min(kind.everyMs, 1000));
  }

  open() {
    const { kind, totals } = this;
    let isOpen = false;
    /** @param {number} size */
    const callback = (size) => {
      totals.readMb += size / 1e6;
      if (kind.path && !isOpen) {
        if (discarded.toString("latin1", 9, 12) !== "101") throw new Error(discarded.toString("latin1", 0, size));
        isOpen = true;
        if (kind.everyMs) this.timer = setInterval(() => socket.writableLength || this.send(), kind.everyMs);
        this.send();
      }
      return !kind.isDeaf;
    };
    const socket = connect({ port: this.port, host: "127.0.0.1", noDelay: true, onread: { buffer: discarded, callback } });
    this.socket = socket;
    totals.connections++;
    const end = kind.lifeMs && setTimeout(() => socket.resetAndDestroy(), kind.lifeMs);
    socket.on("error", () => {});
    socket.on("close", () => {
      clearTimeout(end);
      clearTimeout(this.timer);
      if (!this.isStopped) this.timer = setTimeout(() => this.open(), kind.path ? 10 : kind.everyMs);
    });
    if (kind.path) socket.write(head(`GET ${kind.path}`, UPGRADE));
    else this.send();
  }

  send() {
    const bytes = this.sends[this.turn++ % this.sends.length];
    this.socket.write(bytes, (error) => {
      if (error) return;
      this.totals.sentMb += bytes.length / 1e6;
      if (!this.kind.everyMs) setImmediate(() => this.send());
    });
  }

  stop() {
    this.isStopped = true;
    clearTimeout(this.timer);
    this.socket?.destroy();
  }
}

/**
 * @param {number} port On 127.0.0.1.
 * @param {number} pixels
 * @param {string[]} names
 */
export function startClients(port, pixels, names) {
  /** @type {Record<string, Totals>} */
  const totals = {};
  const clients = names.flatMap((name) => {
    const kind = KINDS[name];
    const sends = kind.sends(pixels);
    totals[name] = { clients: kind.count, connections: 0, sentMb: 0, readMb: 0 };
    return Array.from({ length: kind.count }, () => new Client(port, kind, sends, totals[name]));
  });
  return {
    get totals() {
      const round = (/** @type {Totals} */ of) => ({ ...of, sentMb: +of.sentMb.toFixed(1), readMb: +of.readMb.toFixed(1) });
      return Object.fromEntries(names.map((name) => [name, round(totals[name])]));
    },
    stop: async () => clients.forEach((client) => client.stop()),
  };
}

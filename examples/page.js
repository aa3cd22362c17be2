// Sends a wave of 16-bit colour while the page is open. push.html?url=ws://HOST:PORT chooses the daemon.
const url = new URLSearchParams(location.search).get("url") ?? "ws://127.0.0.1:5860";
const status = /** @type {HTMLElement} */ (document.querySelector("p"));
status.textContent = `Waiting for ${url}. Is ${location.origin} in its allowed_origins?`;

const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "info.get" });
const { result: info } = await (await fetch(`${url.replace("ws", "http")}/rpc`, { method: "POST", body })).json();
const frame = new Uint16Array(3 * info.width * info.height);
const socket = new WebSocket(`${url}/frames?format=rgb16&name=page`);

/** @param {number} timeMs */
function draw(timeMs) {
  const open = socket.readyState === WebSocket.OPEN;
  status.textContent = open ? `Sending to ${url}` : "The connection is closed";
  if (!open) return;
  for (let pixel = 0; pixel < frame.length / 3; pixel++) {
    const level = Math.round(32767.5 * (1 + Math.sin((pixel % info.width) / 2 - timeMs / 160)));
    frame.set([0, level, 65535 - level], 3 * pixel);
  }
  if (!socket.bufferedAmount) socket.send(frame);
  requestAnimationFrame(draw);
}

socket.onopen = () => requestAnimationFrame(draw);

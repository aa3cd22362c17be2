// Streams a video file or the camera from this browser.
import { ledsOf } from "../core/pixels.js";
import { info } from "../core/store.js";
import { zoneOptions } from "../layers/zones.js";
import { attempt, button, fileButton, report } from "../ui/button.js";
import { card, guarded, lamp } from "../ui/card.js";
import { div, h, hint, span } from "../ui/dom.js";
import { setOptions } from "../ui/editors.js";
import { takeDrops } from "./drop.js";
import { feed } from "./feed.js";
import { sampler } from "./sampler.js";

async function openCamera() {
  if (!navigator.mediaDevices) throw new Error("browsers lend the camera only to pages on HTTPS or on localhost");
  return navigator.mediaDevices.getUserMedia({ video: { width: 320, facingMode: "user" } }).catch((error) => {
    throw new Error(`the camera could not be opened: ${error.message || error.name}`);
  });
}

export function videoCard() {
  const video = Object.assign(h("video", { playsinline: true, loop: true, "aria-label": "What is being streamed" }), {
    muted: true,
  });
  const zone = h("select");
  zone.onchange = () => aim();
  /** @type {ReturnType<typeof sampler>} */
  let sample;
  const aim = () => (sample = sampler(info.value, ledsOf(info.value, zone.value)));
  info.watch(() => {
    setOptions(zone, zoneOptions(), zone.value);
    aim();
  });

  let endFeed = () => {};
  const stop = () => {
    endFeed();
    if (video.srcObject instanceof MediaStream) video.srcObject.getTracks().forEach((track) => track.stop());
    URL.revokeObjectURL(video.src);
    video.removeAttribute("src");
    video.srcObject = null;
    live.hidden = monitor.hidden = true;
  };
  /** @param {File | MediaStream} source */
  const start = async (source) => {
    stop();
    const isCamera = source instanceof MediaStream;
    if (isCamera) video.srcObject = source;
    else video.src = URL.createObjectURL(source);
    const failure = await video.play().catch((error) => error);
    if (failure?.name === "AbortError") return;
    if (failure || !video.videoWidth) {
      stop();
      throw new Error(`this browser cannot play ${isCamera ? "the camera" : `“${source.name}”`}`);
    }
    video.controls = !isCamera;
    video.classList.toggle("mirrored", isCamera);
    live.hidden = monitor.hidden = false;
    const nextFrame = () => (video.readyState >= video.HAVE_CURRENT_DATA ? sample(video, isCamera) : null);
    endFeed = feed(isCamera ? "camera" : "video", nextFrame, (reason) => {
      stop();
      report(element, reason);
    });
  };

  const live = h("div", { class: "cluster", hidden: true }, lamp("Streaming", "good"), button("Stop", stop, "stop"));
  const monitor = h("div", { class: "monitor", hidden: true }, video);
  const sources = div(
    "cluster",
    fileButton("Play a video", "film", "video/*", start),
    button("Camera", async () => start(await openCamera()), "camera"),
    h("label", { class: "inline" }, span("hint", "Zone"), zone),
  );
  const element = card(
    "Video",
    live,
    hint("Streams from this browser, for as long as the page is open."),
    guarded(sources),
    monitor,
  );
  takeDrops("video", (file) => attempt(element, () => start(file)));
  return element;
}

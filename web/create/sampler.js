// Turns a video's picture into a frame: each LED takes the mean of the patch where it really stands.
import { blankFrame, placeOf, srgbOf } from "../core/pixels.js";
import { layOut } from "../stage/geometry.js";
import { h } from "../ui/dom.js";

/** Samples along each side of an LED's patch. */
const PATCH = 4;
const LIGHT = Float32Array.from({ length: 256 }, (_, code) =>
  code <= 10 ? code / 255 / 12.92 : ((code / 255 + 0.055) / 1.055) ** 2.4,
);

/**
 * The picture covers the LEDs' bounds, cropped to their shape. The rest of the frame is transparent.
 * @param {Info} info
 * @param {Led[]} leds
 */
export function sampler(info, leds) {
  const board = layOut(leds);
  const [width, height] = [board.width, board.height].map((side) => Math.ceil((side - 1) * PATCH));
  const canvas = h("canvas", { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
  context.imageSmoothingQuality = "medium";
  const frame = blankFrame(info);

  /**
   * @param {HTMLVideoElement} video
   * @param {boolean} isMirrored
   */
  return (video, isMirrored) => {
    const scale = Math.max(width / video.videoWidth, height / video.videoHeight);
    context.setTransform(isMirrored ? -scale : scale, 0, 0, scale, width / 2, height / 2);
    context.drawImage(video, -video.videoWidth / 2, -video.videoHeight / 2);
    const { data } = context.getImageData(0, 0, width, height);
    for (const { led, x, y } of board.spots) {
      const corner = Math.floor((y - 1) * PATCH) * width + Math.floor((x - 1) * PATCH);
      const at = 4 * placeOf(info, led);
      for (let c = 0; c < 3; c++) {
        let sum = 0;
        for (let i = 0; i < PATCH * PATCH; i++)
          sum += LIGHT[data[4 * (corner + Math.floor(i / PATCH) * width + (i % PATCH)) + c]];
        frame[at + c] = srgbOf(sum / (PATCH * PATCH));
      }
      frame[at + 3] = 255;
    }
    return frame;
  };
}

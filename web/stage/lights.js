// Draws the LEDs: a sharp disc for each, over a coarse canvas of glow that the browser scales up smoothly.
import { contextOf, h } from "../ui/dom.js";

const RADIUS = 0.31;
const UNLIT = 34;
/** How far the glow reaches, in pitches. */
const REACH = 2.5;
/** The most glow cells to add up for a frame. Large boards get a coarser glow. */
const GLOW_BUDGET = 250_000;

/** @param {number} distance A tight halo on a wide, faint one. */
const falloff = (distance) =>
  0.36 * Math.exp(-((distance / 0.48) ** 2)) + 0.05 * Math.max(0, 1 - (distance / REACH) ** 2) ** 3;

/** @param {import("./geometry.js").Board} board */
function glowPainter(board) {
  const affordable =
    Math.sqrt(GLOW_BUDGET / Math.max(board.spots.length, (board.width * board.height) / 8)) / (2 * REACH);
  const cells = Math.min(5, affordable);
  const [width, height] = [board.width, board.height].map((side) => Math.ceil((side + 2 * REACH) * cells));
  const canvas = h("canvas", { class: "glow", width, height });
  Object.assign(canvas.style, {
    left: `${(-100 * REACH) / board.width}%`,
    top: `${(-100 * REACH) / board.height}%`,
    width: `${(100 * width) / cells / board.width}%`,
    height: `${(100 * height) / cells / board.height}%`,
  });
  const halos = board.spots.map(({ x, y }) => {
    const [places, weights] = /** @type {number[][]} */ ([[], []]);
    for (let row = Math.floor(y * cells); row < (y + 2 * REACH) * cells; row++) {
      for (let column = Math.floor(x * cells); column < (x + 2 * REACH) * cells; column++) {
        const weight = falloff(Math.hypot((column + 0.5) / cells - REACH - x, (row + 0.5) / cells - REACH - y));
        if (weight < 0.0005) continue;
        places.push(3 * (row * width + column));
        weights.push(weight);
      }
    }
    return { places: Uint32Array.from(places), weights: Float32Array.from(weights) };
  });
  const sums = new Float32Array(3 * width * height);
  const image = new ImageData(width, height);

  /** @param {Uint8Array} frame */
  const paint = (frame) => {
    sums.fill(0);
    halos.forEach(({ places, weights }, i) => {
      const at = 3 * board.spots[i].led.index;
      const r = frame[at],
        g = frame[at + 1],
        b = frame[at + 2];
      for (let k = r || g || b ? places.length - 1 : -1; k >= 0; k--) {
        sums[places[k]] += r * weights[k];
        sums[places[k] + 1] += g * weights[k];
        sums[places[k] + 2] += b * weights[k];
      }
    });
    // The hue goes into the colour and the strength into alpha, so the glow lies on any ground.
    for (let i = 0; i < width * height; i++) {
      const strength = Math.max(sums[3 * i], sums[3 * i + 1], sums[3 * i + 2]);
      for (let c = 0; c < 3; c++) image.data[4 * i + c] = (255 * sums[3 * i + c]) / strength;
      image.data[4 * i + 3] = strength;
    }
    contextOf(canvas).putImageData(image, 0, 0);
  };
  return { canvas, paint };
}

/** @param {import("./geometry.js").Board} board */
export function lights(board) {
  const glow = glowPainter(board);
  const canvas = h("canvas", { class: "discs" });
  const context = contextOf(canvas);
  return {
    elements: [glow.canvas, canvas],
    /**
     * @param {Uint8Array} frame The canvas as `rgb8`.
     * @param {number} widthPx
     */
    draw(frame, widthPx) {
      const scale = widthPx / board.width;
      if (canvas.width !== widthPx) Object.assign(canvas, { width: widthPx, height: Math.round(board.height * scale) });
      context.setTransform(scale, 0, 0, scale, 0, 0);
      context.clearRect(0, 0, board.width, board.height);
      for (const { led, x, y } of board.spots) {
        const at = 3 * led.index;
        const r = frame[at],
          g = frame[at + 1],
          b = frame[at + 2];
        // The grey of a dark LED gives way as it lights, and leaves the exact colour.
        const grey = UNLIT * Math.max(0, 1 - Math.max(r, g, b) / 96);
        context.fillStyle = `rgb(${r + grey} ${g + grey} ${b + grey})`;
        context.beginPath();
        context.arc(x, y, RADIUS, 0, 2 * Math.PI);
        context.fill();
      }
      glow.paint(frame);
    },
  };
}

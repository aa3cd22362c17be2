// Three gateways that share a picture of 18 x 11 pixels, and one daemon that has all of it.
import { chip, start } from "./daemon.js";

const [WIDTH, HEIGHT, THIRD] = [18, 11, 6];
export const PIXELS = WIDTH * HEIGHT;

/** `configure` gives further settings from a daemon's name. */
export function startThirds(t, configure = () => ({}), options = {}) {
  const startThird = (name, i) => {
    const canvas = { width: WIDTH, height: HEIGHT, x: i * THIRD, y: 0 };
    return start(t, { clock: "realtime", chips: [chip("LP5860")], canvas, ...configure(name) }, options);
  };
  return Promise.all(["left", "middle", "right"].map(startThird));
}

export function startWhole(t, configure) {
  const chips = ["a", "b", "c"].map((name, i) => chip("LP5860", { name, spi: `/dev/spidev0.${i}` }));
  return start(t, { clock: "realtime", chips, ...configure("whole") });
}

/** One gateway's part of the whole picture's channels. */
export const third = (channels, index) =>
  channels.filter((_, i) => Math.floor((Math.floor(i / 3) % WIDTH) / THIRD) === index);

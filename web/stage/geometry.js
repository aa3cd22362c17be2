// Where the LEDs stand. The unit is the pitch: the usual distance from an LED to its nearest neighbour.

/** @typedef {{led: Led, x: number, y: number}} Spot */
/** @typedef {{spots: Spot[], width: number, height: number}} Board */

/** The room round the outermost LEDs' centres. */
const MARGIN = 1;
const PITCH_SAMPLES = 64;

/** @param {{x: number, y: number}[]} points */
export function boundsOf(points) {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return { left, top, width: Math.max(...xs) - left, height: Math.max(...ys) - top };
}

/** @param {Led[]} leds */
function pitchOf(leds) {
  const gaps = leds
    .filter((_, i) => i % Math.ceil(leds.length / PITCH_SAMPLES) === 0)
    .map((led) => leds.reduce((gap, { x, y }) => Math.min(gap, Math.hypot(x - led.x, y - led.y) || Infinity), Infinity))
    .sort((a, b) => a - b);
  const pitch = gaps[Math.floor(gaps.length / 4)];
  return Number.isFinite(pitch) ? pitch : 1;
}

/**
 * @param {Led[]} leds
 * @returns {Board}
 */
export function layOut(leds) {
  const pitch = pitchOf(leds);
  const { left, top, width, height } = boundsOf(leds);
  const spots = leds.map((led) => ({ led, x: MARGIN + (led.x - left) / pitch, y: MARGIN + (led.y - top) / pitch }));
  return { spots, width: width / pitch + 2 * MARGIN, height: height / pitch + 2 * MARGIN };
}

/**
 * @param {Spot[]} spots
 * @param {(spot: Spot) => number} cost
 * @param {number} limit
 */
function cheapest(spots, cost, limit) {
  let best;
  for (const spot of spots) if (cost(spot) < limit) [best, limit] = [spot, cost(spot)];
  return best;
}

/** @type {(board: Board, x: number, y: number) => Spot | undefined} */
export const spotAt = ({ spots }, x, y) => cheapest(spots, (spot) => Math.hypot(spot.x - x, spot.y - y), 0.75);

/** @type {(board: Board, from: Spot, dx: number, dy: number) => Spot | undefined} The next LED that way, across gaps too. */
export const neighbour = ({ spots }, from, dx, dy) =>
  cheapest(
    spots,
    ({ x, y }) => {
      const ahead = (x - from.x) * dx + (y - from.y) * dy;
      const aside = Math.abs((x - from.x) * dy - (y - from.y) * dx);
      return ahead > 0.1 ? ahead + 2 * aside : Infinity;
    },
    Infinity,
  );

// The last minute of four figures.
import { STATUS_PERIOD_MS } from "../core/link.js";
import { info, status } from "../core/store.js";
import { duration } from "../core/words.js";
import { card } from "../ui/card.js";
import { div, fill, h, span, svg } from "../ui/dom.js";

const SAMPLES = 60_000 / STATUS_PERIOD_MS;
const HEIGHT = 40;

/** @param {Status} state */
const busiest = ({ buses }) => buses.reduce((most, bus) => (bus.load > most.load ? bus : most));

/** @type {{name: string, unit: string, read(state: Status): number, top(state: Status): number, note(state: Status, peak: number): string}[]} */
const FIGURES = [
  {
    name: "Frame rate",
    unit: "fps",
    read: ({ frames }) => frames.fps,
    top: () => info.value.fps,
    note: ({ frames }) => (frames.overloaded ? "cannot keep up" : `${frames.missed} missed`),
  },
  {
    name: "VSYNC lateness",
    unit: "µs",
    read: ({ frames }) => frames.lateness_us,
    top: () => 100,
    note: (_, peak) => `peak ${peak} µs`,
  },
  {
    name: "Bus load",
    unit: "%",
    read: (state) => 100 * busiest(state).load,
    top: () => 100,
    note: (state) => busiest(state).name,
  },
  {
    name: "Current",
    unit: "mA",
    read: ({ power }) => power.estimated_ma,
    top: ({ power }) => power.limit_ma ?? 1,
    note: ({ power }) => (power.limit_ma ? `${power.limited ? "held to" : "limit"} ${power.limit_ma} mA` : "estimated"),
  },
];

/** @type {number[][]} Gathered from the start, so that the plots have a past when the tab is opened. */
const histories = FIGURES.map(() => []);
status.watch((state) =>
  histories.forEach((history, i) => history.push(FIGURES[i].read(state)) > SAMPLES && history.shift()),
);

/**
 * @param {typeof FIGURES[0]} figure
 * @param {number} index
 */
function plot({ name, unit, top, note }, index) {
  const history = histories[index];
  const [value, remark] = [span("value"), span("hint name")];
  const [line, area] = [svg("path", { class: "trace" }), svg("path", { class: "area" })];
  const chart = svg(
    "svg",
    { viewBox: `0 0 100 ${HEIGHT}`, preserveAspectRatio: "none", "aria-hidden": "true" },
    area,
    line,
  );
  status.watch((state) => {
    const peak = Math.max(...history);
    const ceiling = 1.08 * Math.max(top(state), peak);
    const step = 100 / Math.max(history.length - 1, 1);
    const points = history.map(
      (sample, i) => `${(i * step).toFixed(1)} ${(HEIGHT * (1 - sample / ceiling)).toFixed(1)}`,
    );
    line.setAttribute("d", `M${points.join("L")}`);
    area.setAttribute("d", `M0 ${HEIGHT}L${points.join("L")}V${HEIGHT}z`);
    fill(value, String(Math.round(history[history.length - 1])), span("unit", unit));
    fill(remark, note(state, peak));
  });
  return h("figure", { class: "plot" }, h("figcaption", { class: "hint name" }, name), value, chart, remark);
}

export function plotsCard() {
  const period = span("hint");
  status.watch(() => fill(period, `The last ${duration(histories[0].length * STATUS_PERIOD_MS)}`));
  return card("Output", period, div("plots", ...FIGURES.map(plot)));
}

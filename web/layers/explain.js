// Answers "why is this LED red?".
import { cssColor } from "../core/pixels.js";
import { call } from "../core/rpc.js";
import { status } from "../core/store.js";
import { faultText, percent } from "../core/words.js";
import { chosenLed } from "../stage/marks.js";
import { card } from "../ui/card.js";
import { div, fill, h, span } from "../ui/dom.js";

/** @param {string} color */
function sample(color) {
  const element = span("sample");
  element.style.background = cssColor(color);
  return element;
}

/** @param {Explanation["layers"][0]} part */
function partOf({ name, source, effect, blend, color, alpha, share, hidden }) {
  const giving = blend === "multiply" ? "takes light away" : `${percent(share)} of the light`;
  const role = hidden ? "covered" : alpha === 0 ? "clear here" : giving;
  const words = div("grow", span("name", name), span("hint", `${effect ? `${effect} · ` : ""}from ${source}`));
  return h(
    "li",
    { class: "item" },
    div("row", sample(color), words, span(hidden || alpha === 0 ? "hint" : "label", role)),
  );
}

/**
 * @param {Led} led
 * @param {Explanation} answer
 */
function remarksOn(led, { on, brightness, layers }) {
  const chip = status.value?.chips.find(({ name }) => name === led.chip);
  return [
    layers.length === 0 && "No layer draws here.",
    !on && "The power is off.",
    on && brightness < 1 && `The brightness is at ${percent(brightness)}.`,
    status.value?.power.limited && "The power limit is dimming the display.",
    chip?.state === "offline" && `Its chip, “${led.chip}”, is offline.`,
    ...(chip?.faults ?? []).filter(({ pixel }) => pixel === led.index).map((fault) => `${faultText(fault)}.`),
  ].filter(Boolean);
}

export function explainer() {
  const result = div("cluster");
  const remarks = h("p", { class: "note" });
  const parts = h("ol", { class: "items" });
  const invitation = h("p", { class: "empty" }, "Pick an LED on the matrix to see which layers make its colour.");
  const element = card("Why this colour?", result, remarks, parts, invitation);
  const refresh = async () => {
    const led = chosenLed.value;
    /** @type {Explanation | null} */
    const answer = led && (await call("pixel.explain", { pixel: led.index }).catch(() => null));
    if (led !== chosenLed.value) return;
    element.classList.toggle("idle", !answer);
    invitation.hidden = Boolean(answer);
    fill(
      result,
      ...(led && answer ? [span("code", `LED ${led.index} · ${cssColor(answer.color)}`), sample(answer.color)] : []),
    );
    fill(remarks, led && answer && remarksOn(led, answer).join(" "));
    fill(parts, ...(answer?.layers ?? []).map(partOf));
  };
  return { element, refresh };
}

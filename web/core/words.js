// Numbers and names as people read them.

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * A parameter's name as a label. Its unit is shown beside the value.
 * @param {string} name
 */
export const labelOf = (name) =>
  capital(
    name
      .replace(/_(ms|s|us|ma|khz|percent)$/, "")
      .replaceAll("_", " ")
      .replace("color", "colour")
      .replace(/([a-z])(\d)/, "$1 $2")
      .replace(/\b(pwm|bpm|lod|lsd|cs)\b/g, (letters) => letters.toUpperCase()),
  );

/** @param {number} share */
export const percent = (share) => `${Math.round(share * 100)}%`;

/**
 * @param {number} number
 * @param {string} noun
 */
export const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/** @param {number} timeMs */
export function duration(timeMs) {
  if (timeMs < 1000) return `${Math.round(timeMs / 100) / 10} s`;
  const seconds = Math.round(timeMs / 1000);
  const parts = [seconds / 86400, (seconds / 3600) % 24, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const first = parts.findIndex(Boolean);
  const shown = parts.map((part, i) => part && `${part} ${["d", "h", "min", "s"][i]}`).slice(first, first + 2);
  return shown.filter(Boolean).join(" ");
}

/** @param {Fault} fault */
export const faultText = ({ line, sink, color, kind, pixel }) =>
  `LED ${pixel}${color === "mono" ? "" : ` ${color}`} is ${kind === "open" ? "open" : "shorted"} (line ${line}, sink ${sink})`;

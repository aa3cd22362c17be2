import { info } from "../core/store.js";

/** A zone that a program wrote out. No zone can be named so, since a name holds no null character. */
export const WRITTEN_OUT = "\0";

/** The options of a menu of zones. The empty value is the whole display. */
export const zoneOptions = () => [["", "Whole display"], ...info.value.zones.map(({ name }) => [name])];

/** @param {Layer["zone"]} zone */
export function zoneText(zone) {
  if (zone === null || typeof zone === "string") return zone ?? "Whole display";
  return Array.isArray(zone)
    ? `pixels ${zone.join(", ")}`
    : Object.entries(zone)
        .map((pair) => pair.join(" "))
        .join(", ");
}

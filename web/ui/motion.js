import { Signal } from "../core/signal.js";

const preference = matchMedia("(prefers-reduced-motion: reduce)");

/** Whether thumbnails stand still, and the matrix is redrawn only once a second. */
export const calm = new Signal(preference.matches);

preference.onchange = () => calm.set(preference.matches);

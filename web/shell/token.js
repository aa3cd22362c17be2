import { report } from "../ui/button.js";
import { labelled, openForm } from "../ui/card.js";
import { h, hint } from "../ui/dom.js";

/**
 * @param {boolean} wasRefused
 * @returns {Promise<string>}
 */
export function askToken(wasRefused) {
  return new Promise((resolve) => {
    const input = h("input", { type: "password", required: true, autocomplete: "current-password" });
    const about = hint("It is in the file that token_file names on the gateway. This browser will remember it.");
    const submit = () => {
      const token = input.value.trim();
      if (!/^[!-~]+$/.test(token)) throw new Error("a token is one word of plain ASCII characters");
      resolve(token);
    };
    const form = openForm("These LEDs need a token", "Connect", [about, labelled("Token", input)], submit, {
      required: true,
    });
    if (wasRefused) report(form, "that token was not accepted");
  });
}

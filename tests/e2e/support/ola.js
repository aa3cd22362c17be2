// Settings for olad. Its plug-ins broadcast by default, so all but those named are off.
import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "./daemon.js";

const PLUGINS = `artnet dummy e131 espnet ftdidmx gpio karate kinet milinst nanoleaf opendmx openpixelcontrol osc pathport
  renard sandnet shownet spi spidmx stageprofi uartdmx usbdmx usbserial`.split(/\s+/);

/** The words that start olad. `plugins` has the lines of each enabled plug-in's file. */
export function oladCommand(plugins) {
  const folder = scratch();
  chmodSync(folder, 0o777);
  for (const name of PLUGINS) {
    const settings = plugins[name] ? ["enabled = true", ...plugins[name]] : ["enabled = false"];
    writeFileSync(join(folder, `ola-${name}.conf`), settings.join("\n") + "\n");
  }
  return ["olad", "--config-dir", folder, "--no-http", "--no-register-with-dns-sd"];
}

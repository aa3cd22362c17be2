// Home Assistant's side of MQTT, played with mosquitto's own clients. The payloads follow its documentation.
import assert from "node:assert/strict";
import { test } from "node:test";
import { chip, repeat, start, until, untilEqual } from "./support/daemon.js";
import { startBroker } from "./support/mosquitto.js";

const STATUS = "lp586xd/hall/status";
const configTopic = (component, key) => `homeassistant/${component}/lp586xd_hall/${key}/config`;
const zones = { wan: { pixels: [0, 1] } };

async function startHall(t, config = {}, broker = undefined) {
  broker ??= await startBroker(t);
  const seen = await broker.watch();
  const daemon = await start(t, { zones, mqtt: { broker: broker.address, id: "hall", name: "Hall" }, ...config });
  await until(() => seen.text(STATUS) === "online");
  /** An entity as Home Assistant would use it: by the topics that its description names. */
  const entity = (component, key) => {
    const description = seen.json(configTopic(component, key));
    return {
      description,
      send: (payload) => broker.publish(description.command_topic, payload),
      state: () => (component === "light" ? seen.json : seen.text)(description.state_topic),
    };
  };
  return { broker, seen, daemon, entity };
}

const lit = (more) => ({ state: "ON", brightness: 255, color_mode: "rgb", effect: "solid", ...more });

test("discovery is retained, and has the display, each zone, the presets and the hardware", async (t) => {
  const { broker, daemon } = await startHall(t, { zones: { ...zones, "a/b #": { pixels: [2] }, "a+b #": { pixels: [3] } } });
  const { messages, json } = await broker.watch();
  const found = messages.filter(({ topic, retained }) => retained && topic.startsWith("homeassistant/"));
  const descriptions = found.map(({ text }) => JSON.parse(text));
  assert.deepEqual(
    new Set(descriptions.map(({ name }) => name)),
    new Set([null, "wan", "a/b #", "a+b #", "a", "Preset", "Hardware"]),
  );
  assert.equal(new Set(descriptions.map((entity) => entity.unique_id)).size, 7);
  for (const { topic } of found) assert.match(topic, /^homeassistant\/\w+\/[\w-]+\/[\w-]+\/config$/);
  for (const entity of descriptions) {
    assert.deepEqual([entity.device.identifiers, entity.device.name, entity.device.model], [["lp586xd_hall"], "Hall", "LP5861"]);
    assert.equal(entity.availability_topic, STATUS);
    assert.ok(messages.some(({ topic, retained }) => retained && topic === entity.state_topic));
  }
  const light = json(configTopic("light", "display"));
  assert.deepEqual([light.schema, light.supported_color_modes, light.color_mode], ["json", ["rgb"], undefined]);
  const { effects } = await daemon.call("effects.list");
  assert.deepEqual(light.effect_list, effects.map(({ name }) => name).filter((name) => name !== "image"));
});

test("the display's light switches, dims, colours and plays effects", async (t) => {
  const { daemon, entity } = await startHall(t);
  const light = entity("light", "display");
  await light.send({ state: "ON" });
  await daemon.untilShown(repeat([65535, 65535, 65535], 6));
  await light.send({ state: "ON", color: { r: 255, g: 128, b: 0 }, transition: 0.05 });
  await daemon.untilShown(repeat([65535, 14146, 0], 6));
  await untilEqual(light.state, lit({ color: { r: 255, g: 128, b: 0 } }));

  // CIE L* 40 is ((40 + 16) / 116) ^ 3 = 0.11251 of the light.
  await light.send({ state: "ON", brightness: 102, color: { r: 255, g: 0, b: 0 } });
  await daemon.untilShown(repeat([7373, 0, 0], 6));
  await light.send({ state: "OFF" });
  await daemon.untilShown(repeat([0, 0, 0], 6));
  await untilEqual(light.state, lit({ state: "OFF", brightness: 102, color: { r: 255, g: 0, b: 0 } }));

  await light.send({ state: "ON", effect: "breathe" });
  await light.send({ state: "ON", color: { r: 0, g: 9, b: 0 } });
  await untilEqual(light.state, lit({ brightness: 102, effect: "breathe", color: { r: 0, g: 9, b: 0 } }));
  for (const effect of light.description.effect_list) await light.send({ state: "ON", effect });
  await light.send({ state: "ON", effect: "rainbow" });
  await light.send({ state: "ON", color: { r: 0, g: 0, b: 255 } });
  await daemon.untilShown(repeat([0, 0, 7373], 6));
  assert.equal((await daemon.call("status.get")).mqtt.refused, 0);

  await light.send({ state: "OFF", transition: 3600 });
  await until(() => light.state().state === "OFF");
  assert.ok((await daemon.shown())[2] > 6000, "an hour's transition has hardly begun");
});

test("changes through the API show in the state", async (t) => {
  const { daemon, entity } = await startHall(t);
  await daemon.call("layer.set", { effect: "solid", params: { color: "#102030" } });
  await daemon.call("output.set", { brightness: 0.2 });
  await untilEqual(entity("light", "display").state, lit({ brightness: 51, color: { r: 16, g: 32, b: 48 } }));
});

test("a zone's light covers its pixels alone, and comes back as it was", async (t) => {
  const { daemon, entity } = await startHall(t, { startup: [{ effect: "solid", params: { color: "blue" } }] });
  const light = entity("light", "zone_wan");
  const blue = (count) => repeat([0, 0, 65535], count);
  assert.equal(light.state().state, "OFF");
  await light.send({ state: "ON", brightness: 102, color: { r: 255, g: 0, b: 0 } });
  await daemon.untilShown([7373, 0, 0, 7373, 0, 0, ...blue(4)]);
  await light.send({ state: "OFF" });
  await daemon.untilShown(blue(6));
  await light.send({ state: "ON" });
  await daemon.untilShown([7373, 0, 0, 7373, 0, 0, ...blue(4)]);
  await untilEqual(light.state, lit({ brightness: 102, color: { r: 255, g: 0, b: 0 } }));
  await daemon.call("layer.clear", { name: "light wan" });
  await daemon.untilShown(blue(6));
  await until(() => light.state().state === "OFF");
});

test("a single-colour board has brightness and no colour", async (t) => {
  const { entity } = await startHall(t, { chips: [chip("LP5861", { order: "mono" })] });
  const light = entity("light", "display");
  assert.deepEqual(light.description.supported_color_modes, ["brightness"]);
  assert.deepEqual(light.state(), { state: "ON", brightness: 255, color_mode: "brightness", effect: null });
});

test("on a mixed board each zone has colour if any of its LEDs has", async (t) => {
  const chips = [chip("LP5861"), chip("LP5861", { name: "b", spi: "/dev/spidev0.1", order: "mono" })];
  const { entity } = await startHall(t, { chips });
  const modes = ["display", "zone_a", "zone_b"].flatMap((key) => entity("light", key).description.supported_color_modes);
  assert.deepEqual(modes, ["rgb", "rgb", "brightness"]);
});

test("the sensor reports a chip that is gone and an LED that is open", async (t) => {
  const { daemon, entity, seen } = await startHall(t, { startup: [{ effect: "solid" }] });
  const sensor = entity("binary_sensor", "problem");
  const report = () => [sensor.state(), seen.json(sensor.description.json_attributes_topic)];
  assert.equal(sensor.description.device_class, "problem");
  assert.equal(sensor.state(), "OFF");
  await daemon.call("sim.fault", { fault: "unplug" });
  await untilEqual(report, ["ON", { offline_chips: ["a"], led_faults: 0 }]);
  await daemon.call("sim.fault", { fault: "plug" });
  await untilEqual(report, ["OFF", { offline_chips: [], led_faults: 0 }]);
  await daemon.call("sim.fault", { fault: "open", line: 0, sink: 4 });
  await daemon.call("chip.test", { name: "a" });
  await untilEqual(report, ["ON", { offline_chips: [], led_faults: 1 }]);
});

test("the selector lists the presets and loads one", async (t) => {
  const { daemon, entity } = await startHall(t);
  const name = 'Grün "#1"/+';
  await daemon.call("layer.set", { effect: "solid", params: { color: "lime" } });
  await daemon.call("preset.save", { name });
  await untilEqual(() => entity("select", "preset").description.options, [name]);
  await daemon.call("layer.set", { params: { color: "red" } });
  const selector = entity("select", "preset");
  await untilEqual(selector.state, "None");
  await selector.send(name);
  await daemon.untilShown(repeat([0, 65535, 0], 6));
  await untilEqual(selector.state, name);
});

test("a wrong command changes nothing, and its cause is in the status", async (t) => {
  const { broker, daemon } = await startHall(t);
  const cases = [
    ["display", "ON", /line 1, column 1/],
    ["display", { state: "ON", brightness: 256 }, /brightness: 256 is not allowed/],
    ["display", { state: "ON", brightness: 5, effect: "nonsense" }, /nonsense/],
    ["zone_wan", { state: "ON", color: { r: 1 } }, /"g" is missing/],
    ["zone_lan", { state: "ON" }, /no such light/],
    ["preset", "absent", /absent/],
    ["display", " ".repeat(200_000), /longer than/],
  ];
  for (const [i, [key, payload, cause]] of cases.entries()) {
    await broker.publish(`lp586xd/hall/${key}/set`, payload);
    await until(async () => (await daemon.call("status.get")).mqtt.refused === i + 1);
    assert.match((await daemon.call("status.get")).mqtt.last_refusal, cause);
  }
  assert.deepEqual((await daemon.call("layers.list")).layers, []);
  assert.equal((await daemon.call("status.get")).output.brightness, 1);
});

test("everything is published again when Home Assistant starts", async (t) => {
  const { broker, seen } = await startHall(t);
  const topics = [configTopic("light", "zone_wan"), configTopic("select", "preset"), "lp586xd/hall/display/state"];
  const counts = () => topics.map((topic) => seen.on(topic).length);
  assert.deepEqual(counts(), [1, 1, 1]);
  await broker.publish("homeassistant/status", "online");
  await untilEqual(counts, [2, 2, 2]);
});

test("zones that are gone lose their lights, and a stored command is not obeyed", async (t) => {
  const broker = await startBroker(t);
  await broker.publish(configTopic("light", "zone_old"), { name: "old" }, { retain: true });
  await broker.publish("lp586xd/hall/display/set", { state: "OFF" }, { retain: true });
  const { daemon, seen } = await startHall(t, {}, broker);
  await untilEqual(() => seen.text(configTopic("light", "zone_old")), "");
  assert.equal((await daemon.call("status.get")).output.on, true);

  daemon.configure({ zones: { lan: { pixels: [4] } }, mqtt: { broker: broker.address, id: "hall", name: "Hall" } });
  daemon.process.kill("SIGHUP");
  await untilEqual(() => seen.text(configTopic("light", "zone_wan")), "");
  assert.equal(seen.json(configTopic("light", "zone_lan")).name, "lan");
});

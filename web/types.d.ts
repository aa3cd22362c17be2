// What the daemon sends, as far as the panel reads it, and the shapes that the panel's parts share.

interface Param {
  name: string;
  type: string;
  description?: string;
  default?: any;
  min?: number;
  max?: number;
  unit?: string;
  choices?: string[];
}
interface Effect {
  name: string;
  description: string;
  group: string;
  params: Param[];
}
interface Palette {
  name: string;
  colors: string[];
}
interface Output {
  on: boolean;
  brightness: number;
}
interface Picture {
  name: string;
  width: number;
  height: number;
  frames: number;
  bytes: number;
}

interface Layer {
  name: string;
  kind: "effect" | "frame" | "stream";
  source: string;
  zone: string | object | null;
  priority: number;
  opacity: number;
  blend: string;
  effect?: string;
  params?: Record<string, any>;
  ttl_ms: number | null;
  owned: boolean;
  pinned: boolean;
  active: boolean;
}
interface Explanation {
  color: string;
  on: boolean;
  brightness: number;
  layers: {
    name: string;
    source: string;
    effect?: string;
    blend: string;
    color: string;
    alpha: number;
    share: number;
    hidden: boolean;
  }[];
}

interface Led {
  index: number;
  x: number;
  y: number;
  chip: string;
  line: number;
  sinks: Record<string, number>;
}
interface Chip {
  name: string;
  model: string;
  bus: string;
  device: string;
  address?: number;
  mode: number;
  bits: number;
  max_lines: number;
  max_current_ma: number;
}
interface Info {
  version: string;
  simulated: boolean;
  width: number;
  height: number;
  fps: number;
  canvas: { x: number; y: number; width: number; height: number };
  chips: Chip[];
  zones: { name: string; pixels: number[] }[];
  pixels: Led[];
}

interface Fault {
  chip: string;
  line: number;
  sink: number;
  kind: string;
  pixel: number;
  color: string;
}
interface ChipHealth {
  name: string;
  state: string;
  reason?: string;
  resets: number;
  errors: number;
  current_ma: number;
  testing: boolean;
  faults: Fault[];
}
interface Traffic {
  active: boolean;
  packets: number;
  packets_per_s: number;
  fps: number;
  dropped: Record<string, number>;
  last_drop?: { message: string; address: string; age_ms: number };
}
interface Sender extends Traffic {
  address: string;
  cid?: string;
  name?: string;
  priority?: number;
}
interface Input extends Traffic {
  protocol: string;
  listen: string;
  universe?: number;
  universe_count: number;
  sources: Sender[];
}
interface Status {
  uptime_s: number;
  frames: { shown: number; missed: number; fps: number; lateness_us: number; overloaded: boolean };
  power: { estimated_ma: number; limited: boolean; limit_ma: number | null };
  chips: ChipHealth[];
  buses: { name: string; load: number }[];
  storage: {
    directory: string | null;
    ok: boolean;
    error: string | null;
    set_aside: { file: string; moved_to: string | null; reason: string }[];
  };
  inputs?: Input[];
  mqtt: { broker: string; connected: boolean; error: string | null } | null;
}

interface Presets {
  presets: { name: string; brightness?: number; effects: (string | null)[] }[];
  current: string | null;
}
interface PlaylistEntry {
  preset: string;
  duration_ms: number;
  fade_ms?: number;
}
interface Playlist {
  name: string;
  entries: PlaylistEntry[];
  repeat: boolean;
}
interface Playlists {
  playlists: Playlist[];
  playing: { name: string; index: number; remaining_ms: number } | null;
}
interface ScheduleEntry {
  time: string;
  days?: string[];
  on?: boolean;
  brightness?: number;
  preset?: string;
  playlist?: string;
  fade_ms?: number;
}
interface Schedule {
  entries: ScheduleEntry[];
  utc_offset_s: number;
  clock_set: boolean;
  next: { at: string; index: number } | null;
}

type Child = Node | string | false | null | undefined;

/** Some of the page, which can show a newer value in place. */
interface Part<T> {
  element: HTMLElement;
  show(value: T): void;
}

/** Makes the inputs for one value. It calls `emit` as the user changes it. */
type Editor<T> = (label: string, emit: (value: T) => void) => Part<T>;

/** What touching an LED does. With `drags`, it does so for every LED that a stroke passes. */
interface Tool {
  hint: string;
  use(led: Led, isFirst: boolean): void;
  drags?: boolean;
}

/** A tab. On a wide screen one of its panes stands under the matrix, and the other beside it. */
interface View {
  panes: HTMLElement[];
  tool?: Tool;
  leave?(): void;
  enter?(): void;
}

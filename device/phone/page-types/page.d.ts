// The types that the page's JSDoc comments name. docs/protocol.md says what the messages mean.

type Device = import("../page/js/link/device.js").Device;
type Child = Node | string;
type Degrees = Record<string, number>;
type Point = number[];

/** What `Device` speaks through: Bluetooth, or the demo. */
interface Link {
  id: string;
  name: string;
  isDemo?: boolean;
  open(listener: Device): void;
  send(line: string): Promise<boolean>;
  restart(): void;
  close(): void;
}

interface Connection {
  life: AbortController;
  writes: Promise<boolean>;
  turn: Promise<unknown>;
  heard?: boolean;
  input?: BluetoothRemoteGATTCharacteristic;
}

/** Any line from the device. Its type decides its other keys. */
interface Message {
  type: string;
  [key: string]: any;
}

interface AskOptions {
  fits?: (reply: any) => unknown;
  feed?: (message: Message) => unknown;
  patienceMs?: number;
  signal?: AbortSignal;
}

interface Waiting extends AskOptions {
  words: string[];
  types: string[];
  timer?: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Banner {
  title: string;
  text?: string;
  part?: string;
  topic?: string;
}

interface About {
  player: string;
  player_id?: string;
}

interface Status extends About {
  version?: string;
  answers?: string;
  table_results?: Banner[];
  table_check?: { pod: string; side: string; hint: string; done: number; of: number } | null;
  history_id: string;
  last_seq: number;
  time: string;
  role?: string;
  revision?: number;
  players: string[];
  player_ids?: string[];
  alerts?: Banner[];
  mode_before?: string;
  age: number | null;
  born?: string | null;
  counts_teams?: boolean;
  game_paused?: boolean;
  guide?: string | null;
  unrated?: string | null;
  programme?: { header: string; title: string; detail: string; choices: Record<string, string> } | null;
  arm: string;
  arm_in_use?: string;
  height_cm?: number | null;
  weight_kg?: number | null;
  sport?: string;
  mode: string;
  modes: string[];
  wearing?: boolean;
  needs_setup?: boolean;
  in_game?: boolean;
  limit_awaits_game?: boolean;
  under_way?: boolean;
  fit_check?: boolean;
  next_step?: number | null;
  ceiling_deg?: number | null;
  problems: Banner[];
  today: Day;
  faults_today?: { name: string; throws: number; of: number }[];
  plan?: { done: number; due: number };
  practice?: { throws: number; focus: { cue: string; drill: string } | null; steadiness?: string[] };
  battery?: { percent: number; charging: boolean } | null;
  teaching?: { subject: string; what: string; done: number; of: number } | null;
  taught?: { throw: boolean; counter: boolean; exercises: string[] };
}

interface Step {
  step?: number;
  name?: string;
  status?: string;
}

interface Move {
  angle: string;
  deg: number;
  text: string;
}

/** Only the keys that the page reads. Each type of event has some of them. */
interface DeviceEvent extends Step, About {
  type: string;
  seq: number;
  t: number;
  time: string;
  date_known: boolean;
  say: {
    title: string;
    lines: string[];
    faults?: string[];
    cue?: string;
    doubt?: string;
    help?: string;
    offer?: string;
    topic?: string;
    rank?: number;
    moves?: Move[];
  };
  code?: string;
  kind?: string;
  like?: string;
  title?: string;
  text?: string;
  faults?: string[];
  steps?: Step[];
  angles?: Degrees;
  limits?: Degrees;
  uncertainty?: Degrees;
  tempo_s?: number;
  peak_speed_dps?: number;
  clipped?: boolean;
}

interface Day {
  day?: string;
  throws: number;
  serves?: number;
  game_pitches?: number;
  toward_limit?: number;
  limit?: number | null;
  resting?: boolean;
  rest_days?: number;
  rest_text?: string;
}

interface AngleAbout {
  name: string;
  limit: number | null;
  limit_is_most: boolean | null;
  is_rough?: boolean;
}

interface Progress {
  player: string;
  first: string;
  last: string;
  trend: string;
  file_name?: string;
  week?: string[];
  rest_ahead?: string[];
  faults: Record<string, { name: string }>;
  angles: Record<string, AngleAbout>;
  weeks: { week: string; throws: number; faults: Record<string, number>; angles: Degrees }[];
  days: Day[];
  rehab: {
    week: string;
    percent: number | null;
    exercises: Record<string, { due: number; done: number; sets: number; range_deg?: number; joint?: string; hold_s?: number; short_reps?: number; worst_pain?: number }>;
  }[];
}

/** A Monday and its value, or null for none. */
type Series = [string, number | null][];

interface Limit {
  angle: string;
  name: string;
  deg: number;
  default_deg: number;
  usual_deg?: number;
  limit_is_most: boolean;
}

interface PlanEntry {
  exercise: string;
  sets: number;
  reps: number;
  days: string[];
  text?: string;
  movement?: string;
  hold_s?: number;
}

interface Push {
  app_link?: string | null;
  on: boolean;
  server: string;
  kinds: string[];
  link?: string;
  qr?: string[];
  failure?: string;
  waiting?: number;
  test?: string | null;
}

/** The device's replies, by their type. */
interface Replies {
  status: Status;
  progress: Progress;
  push: Push;
  limits: { limits: Limit[] };
  plan: { plan: PlanEntry[]; exercises: { kind: string; name: string }[]; movements?: string[][]; ignored?: string[] };
  programme_steps: { steps: Record<string, string | number>[]; step?: number; notes?: string[] };
  days: { days: [string, number][] };
  doctor: { findings: { part: string; status: string; text: string }[] };
  phones: { phones: { address: string; name: string; role: string; player?: string; this: boolean }[]; warning?: string };
  wifi: { network: string | null; in_range?: string[] };
  build_report: { report: object };
  team: { day: string; players: TeamRow[] };
  games: { games: { text: string }[]; in_doubt: number; entries: { id: string; text: string; by: string; time: string; undone: boolean }[] };
  count: { id: string };
  records: { records: Counted[]; serial: number; more: boolean; first_day: string };
  put: { outcome: string; here?: string; text?: string };
  merge: { doubt?: string; lines?: string[] };
  file: Blob;
  chunk: Blob;
}

/** A line that changes nothing, and the type of its reply. */
type Question = [string, keyof Replies, AskOptions?];

/** `draw` runs on each change, with the reply to `question` if the page holds one. */
interface Built {
  parts: Child[];
  draw?(status: Status, reply: any): unknown;
  question?(status: Status): Question;
}

/** What a panel lends to its view. */
interface Frame {
  /** The line, for the wearer that the view was built for and nobody else. */
  theirs(line: string): string;
  signal: AbortSignal;
  redraw(): void;
  remove(): void;
}

/** One panel of a tab. */
interface View {
  name: string;
  title: string;
  startsOpen?: boolean;
  worksAway?: boolean;
  isWearers?: boolean;
  followsEvents?: boolean;
  outlastsPlayers?: boolean;
  isOffered(device: Device): boolean;
  build(device: Device, frame: Frame): Built;
}

/** One angle of a throw against its limit. */
interface Reading {
  deg: number;
  limitDeg: number;
  bound: string;
  status: string;
}

interface Landmark {
  step: string;
  lift: string;
  bend?: string;
  guideDeg(liftDeg: number): number;
}

/** One thing that the device keeps of a player, as a form's field. */
interface ProfileField {
  key: "player" | "age" | "born" | "arm" | "sport" | "height_cm" | "weight_kg";
  command: string;
  build(): ProfileInput;
  basic?: boolean;
  usual?: string;
  hasUnits?: boolean;
  mayEmpty?: boolean;
}

interface ProfileInput {
  parts: Child[];
  show(value: any, isMetric: boolean): unknown;
  read(): string | number | null;
}

interface ShownField extends ProfileField, ProfileInput {
  outcome: import("../page/js/ui/controls.js").Outcome;
  root?: HTMLElement;
  kept?: string | number | null;
  shown?: { value: string | number | null; asRead: string | number | null };
}

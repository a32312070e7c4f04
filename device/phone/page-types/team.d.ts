// The types of the Team tab.

type Book = import("../page/js/team/book.js").Book;

/** Who a player is on every device. */
interface PlayerCard {
  id: string;
  other_ids: string[];
  edits: number;
  name: string;
}

interface TeamRow {
  player: string;
  player_id: string;
  card: PlayerCard;
  shared: boolean;
  age: number | null;
  may_pitch: boolean;
  pitches_left: number | null;
  pitches_today: number;
  throws_today: number;
  in_doubt: number;
  free_from: string | null;
  limit_then: number | null;
  reason: string;
}

/** A record, which the page carries without reading its count. */
interface Counted {
  id: string;
  player: string;
  day: string;
  version?: number;
}

/** A typed count that is still to be sent. */
interface Entry extends Counted {
  kind: string;
  at: number;
  count?: number;
  game?: number;
  of?: string;
  other?: string;
  refusal?: string;
}

/** What the page keeps of one device. */
interface Source {
  standing: string;
  mayCount: boolean;
  serial: number;
  day: string;
  fetchedMs: number;
  rows: TeamRow[];
  records: Record<string, Counted>;
}

/** The last exchange with a device. */
interface Round {
  isBusy: boolean;
  about: string;
  seq: number;
  atMs: number;
  offered: Set<string>;
}

type Ask = <Word extends keyof Replies>(word: Word, argument?: string | number | object) => Promise<Replies[Word]>;

import { ApiError, type Call, type Fields, type Handler } from "../../support/handler.js";
import { mentions, type Row, within } from "../../support/table.js";
import { type Database, kindOf, ME, type Noun } from "./database.js";
import { PAGING_PARAMETERS, type Pager } from "./paging.js";

/** Values to store besides the request's own. As a function, it can refuse the request by throwing. */
type Extra = Fields | ((call: Call) => Fields);

const extraFields = (extra: Extra, call: Call): Fields => (typeof extra === "function" ? extra(call) : extra);

/** The few things that operations do to a table. Each method makes a handler. */
export class Verbs {
  private readonly answered = new Map<string, unknown>();

  constructor(readonly database: Database) {}

  /** `q` searches, `created_after` and the like compare `created_at`, and any other filter must be equal. */
  matching(noun: Noun, filters: Fields): Row[] {
    this.database.checkReferences(filters);
    const passes = (row: Row, name: string, value: unknown): boolean => {
      if (PAGING_PARAMETERS.includes(name)) return true;
      if (name === "q") return mentions(row, kindOf(noun).search ?? [], value);
      const [, verb, side] = /^(.+)_(after|before)$/.exec(name) ?? [];
      if (!side) return row[name] === value;
      return side === "after"
        ? within(row[`${verb}_at`], value)
        : within(row[`${verb}_at`], undefined, value);
    };
    return this.database.tables[noun].rows.filter((row) =>
      Object.entries(filters).every(([name, value]) => passes(row, name, value)),
    );
  }

  /** The row that a request names: by its own ID, or else by all that the request gives. */
  find(noun: Noun, { path, query }: Call): Row {
    const id = path[`${noun}_id`];
    return this.database.tables[noun].one(id === undefined ? { ...path, ...query } : { id });
  }

  list(noun: Noun, pager: Pager, fixed: Fields = {}): Handler {
    return (call) => {
      const rows = this.matching(noun, { ...call.path, ...call.query, ...fixed });
      const items = rows.map((row) => this.database.show(noun, row));
      return pager(items, call);
    };
  }

  get(noun: Noun): Handler {
    return (call) => this.database.show(noun, this.find(noun, call));
  }

  create(noun: Noun, extra: Extra = {}): Handler {
    return (call) => {
      const given = { ...call.path, ...call.body };
      this.database.checkReferences(given);
      const fields = { ...given, ...extraFields(extra, call) };
      const table = this.database.tables[noun];
      const { unique } = kindOf(noun);
      if (unique && table.where(Object.fromEntries(unique.map((name) => [name, fields[name]]))).length > 0) {
        throw new ApiError(409, `${noun}_exists`, `Another ${noun} has this ${unique.join(" and ")}.`);
      }
      return this.database.show(noun, table.add(fields));
    };
  }

  /** Stores `changes`, which are the request's body unless given. */
  update(noun: Noun, changes: Extra = (call) => call.body): Handler {
    return (call) => {
      const row = this.find(noun, call);
      const fields = extraFields(changes, call);
      this.database.checkReferences(fields);
      return this.database.show(noun, Object.assign(row, fields));
    };
  }

  /** An update that goes into the moderation log. */
  moderate(verb: string, noun: Noun, changes: Extra): Handler {
    return this.update(noun, (call) => {
      const entry = { action: `${verb} ${noun}`, subject: this.find(noun, call).id, moderator_id: ME };
      this.database.tables.log.add({ ...entry, reason: call.body.reason });
      return extraFields(changes, call);
    });
  }

  remove(noun: Noun): Handler {
    return (call) => this.database.remove(noun, this.find(noun, call));
  }

  /** Runs a handler once for each `Idempotency-Key`. */
  once(handler: Handler): Handler {
    return (call) => {
      const key = call.headers["idempotency-key"]?.toString();
      if (key === undefined) return handler(call);
      if (!this.answered.has(key)) this.answered.set(key, handler(call));
      return this.answered.get(key);
    };
  }
}

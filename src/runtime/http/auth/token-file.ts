import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { Failure } from "../../failure.js";
import { acquireFileLock } from "../../store/file-lock.js";
import { isRecord } from "../../text/json.js";
import type { HttpSettings } from "../settings.js";

type Entries = Record<string, unknown>;

/** The JSON file, readable by its owner alone, in which all of a user's processes keep their OAuth tokens. */
export class TokenFile {
  private cached?: { version: string; entries: Entries };

  constructor(private readonly settings: HttpSettings) {}

  /** The default depends on no variable but the home folder, since MCP clients pass few of them on. */
  get path(): string {
    const { tokenFile } = this.settings;
    if (!tokenFile) return join(homedir(), ".intentgen", "tokens.json");
    // No shell expands the `~` in a client's JSON settings.
    return resolve(tokenFile.replace(/^~(?=[/\\])/, homedir));
  }

  /** The entries as they are now. A file that cannot be read has none. */
  read(): Entries {
    try {
      const { ino, mtimeMs, size } = statSync(this.path);
      const version = `${ino} ${mtimeMs} ${size}`;
      if (this.cached?.version !== version) this.cached = { version, entries: this.parse() };
      return this.cached.entries;
    } catch {
      return {};
    }
  }

  /**
   * Keeps other processes out until the returned function is called. It also writes the file once, so that
   * a token is never spent before it is certain that its successor can be saved.
   */
  async lock(): Promise<() => void> {
    let release: (() => void) | undefined;
    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      release = await acquireFileLock(`${this.path}.lock`);
      this.update({});
      return release;
    } catch (error) {
      release?.();
      throw new Failure("auth", `The token file cannot be written: ${(error as Error).message}.`, {
        suggestion: `Ask the user to set ${this.settings.variable("tokenFile")} to a file in a writable folder.`,
      });
    }
  }

  /** Sets these entries, and removes those that are undefined. The caller must hold the lock. */
  update(changes: Entries): void {
    const text = JSON.stringify({ ...this.parse(), ...changes }, null, 2);
    // The file is replaced by renaming, so that a crash leaves either the old one or the new one.
    const temporary = `${this.path}.${randomUUID()}`;
    try {
      writeFileSync(temporary, text, { mode: 0o600, flush: true });
      renameSync(temporary, this.path);
    } finally {
      rmSync(temporary, { force: true });
      this.cached = undefined;
    }
  }

  /** Throws for a file that holds something else, so that it is never overwritten. */
  private parse(): Entries {
    if (!statSync(this.path, { throwIfNoEntry: false })) return {};
    const text = readFileSync(this.path, "utf8").trim() || "{}";
    try {
      const entries: unknown = JSON.parse(text);
      if (isRecord(entries)) return entries;
    } catch {
      // The parser's own message would quote the file, tokens included.
    }
    throw new Error(`${this.path} does not hold a JSON object`);
  }
}

import { fingerprint, isRecord, own, pickBy } from "../runtime/text/json.js";
import { type Lock, tryParseJson } from "./lock.js";

export const PACKAGE_FILE = "package.json";

/** What package managers write. These keys are shared with the user; the rest of the file is intentgen's. */
const SHARED_KEYS = new Set([
  "dependencies",
  "devDependencies",
  "optionalDependencies",
  "peerDependencies",
  "peerDependenciesMeta",
  "overrides",
  "resolutions",
  "allowScripts",
  "trustedDependencies",
  "packageManager",
  "pnpm",
]);

type Fields = Record<string, unknown>;

const asFields = (value: unknown): Fields => (isRecord(value) ? value : {});

/** Stands for the file in the lock, so that neither `npm install x` nor its reformatting is a hand edit. */
export function ownPart(text: string): string {
  const fields = tryParseJson(text);
  return isRecord(fields) ? fingerprint(pickBy(fields, (_, key) => !SHARED_KEYS.has(key))) : text;
}

export function packagesOf(generated: string): Lock["packages"] {
  const { dependencies = {}, devDependencies = {} } = JSON.parse(generated);
  return { dependencies, devDependencies };
}

/** The generated file with the user's packages carried over; `current` itself where that says the same. */
export function withUsersPackages(generated: string, current: string, locked: Lock["packages"] = {}): string {
  const ours: Fields = JSON.parse(generated);
  const theirs = asFields(tryParseJson(current));
  const merged = { ...ours, ...pickBy(theirs, (_, key) => SHARED_KEYS.has(key)) };
  for (const [section, after] of Object.entries(packagesOf(generated))) {
    const before = own(locked, section);
    // A version that the user chose stands, until intentgen itself needs another.
    const chosen = pickBy(asFields(theirs[section]), (version, name) => {
      const [was, is] = [own(before, name), own(after, name)];
      return version !== was && (is === undefined || is === was);
    });
    merged[section] = sortedByName({ ...after, ...chosen });
  }
  if (fingerprint(merged) === fingerprint(theirs)) return current;
  return `${JSON.stringify(merged, null, 2)}\n`;
}

const sortedByName = (versions: Fields): Fields =>
  Object.fromEntries(Object.entries(versions).sort(([a], [b]) => (a < b ? -1 : 1)));

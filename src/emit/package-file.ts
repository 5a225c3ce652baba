import { fingerprint, isRecord, own, pickBy } from "../runtime/text/json.js";
import { type Lock, tryParseJson } from "./lock.js";

export const PACKAGE_FILE = "package.json";

/** Package managers write these keys, so the user may change them. The rest of the file is generated. */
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

/** The lock hashes only this part, so that `npm install x` and npm's reformatting are not hand edits. */
export function extractGeneratedPart(text: string): string {
  const fields = tryParseJson(text);
  return isRecord(fields) ? fingerprint(pickBy(fields, (_, key) => !SHARED_KEYS.has(key))) : text;
}

export function readPackages(generated: string): Lock["packages"] {
  const { dependencies = {}, devDependencies = {} } = JSON.parse(generated);
  return { dependencies, devDependencies };
}

/** Adds the user's packages to the generated file. Returns `current` if it already has the same content. */
export function mergeUserPackages(generated: string, current: string, locked: Lock["packages"] = {}): string {
  const ours: Fields = JSON.parse(generated);
  const theirs = asFields(tryParseJson(current));
  const merged = { ...ours, ...pickBy(theirs, (_, key) => SHARED_KEYS.has(key)) };
  for (const [section, after] of Object.entries(readPackages(generated))) {
    const before = own(locked, section);
    // A version that the user chose is kept until intentgen itself needs a different one.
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

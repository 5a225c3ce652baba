import { isBasic } from "../../runtime/http/variables.js";
import type { Credential, Requirement } from "../../runtime/plan/endpoint.js";
import { mapValues, own } from "../../runtime/text/json.js";

/** A scheme that is on its way out, or that only adds to another one. */
const SIDE_SCHEME = /deprecat|legacy|obsolete|sudo|impersonat|two.factor|otp\b|in combination with/i;

/** From the most usual way to sign in to the least. */
const PREFERENCE: ((credential: Credential) => boolean)[] = [
  (one) =>
    one.type === "http" ? /^bearer$/i.test(one.scheme) : "name" in one && /^authorization$/i.test(one.name),
  (one) => "in" in one && one.in === "header",
  (one) => one.type === "oauth2",
  (one) => "in" in one && one.in !== "cookie",
  isBasic,
  () => true,
];

/** Marks the one way to sign in that a new user should be told of first, where the API has several. */
export function markUsual(
  credentials: Record<string, Credential>,
  security: Requirement[][],
): Record<string, Credential> {
  if (Object.keys(credentials).length < 2) return credentials;
  const ways = new Map<string, { names: string[]; operations: number }>();
  for (const requirements of security) {
    for (const key of new Set(requirements.map((one) => JSON.stringify(Object.keys(one).sort())))) {
      const way = ways.get(key) ?? { names: JSON.parse(key), operations: 0 };
      way.operations++;
      if (way.names.length > 0) ways.set(key, way);
    }
  }
  const most = Math.max(...[...ways.values()].map(({ operations }) => operations));
  const rank = (names: string[]): number =>
    Math.max(...names.map((name) => rankScheme(name, own(credentials, name))));
  const [usual] = [...ways.values()]
    .filter(({ operations }) => operations >= most / 2)
    .sort((a, b) => rank(a.names) - rank(b.names) || b.operations - a.operations);
  return mapValues(credentials, (one, name) =>
    usual?.names.includes(name) ? { ...one, isUsual: true } : one,
  );
}

function rankScheme(name: string, credential?: Credential): number {
  if (!credential) return PREFERENCE.length;
  const words = credential.type === "apiKey" ? `${name} ${credential.name} ${credential.note}` : name;
  return SIDE_SCHEME.test(words) ? PREFERENCE.length : PREFERENCE.findIndex((fits) => fits(credential));
}

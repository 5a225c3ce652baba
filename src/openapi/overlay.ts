import { exec } from "jsonpath-rfc9535";
import { type Problem, Problems } from "../problem.js";
import { isRecord, own, valueAt } from "../runtime/text/json.js";
import { quote } from "./faults.js";
import { refuse } from "./files/refuse.js";
import type { Source } from "./files/source.js";
import { survey } from "./files/survey.js";
import { SpecNode } from "./node.js";

interface Match {
  value: unknown;
  path: (string | number)[];
}

/** Applies an OpenAPI Overlay to a spec's main file: https://spec.openapis.org/overlay/v1.1.0. */
export function applyOverlay(spec: Source, overlay: Source, warnings: Problem[]): Source {
  const actions = SpecNode.rootOf(overlay).get("actions");
  if (!Array.isArray(actions.value)) {
    refuse(actions.place, "this is not an OpenAPI Overlay: it has no list of `actions`.", "Check the file.");
  }
  // Holding the document in a list lets the root be replaced like any other value.
  const holder = [unshared(spec.value)];
  const size = JSON.stringify([spec.value, overlay.value]).length;
  const problems: Problem[] = [];
  for (const action of actions.items()) {
    try {
      applyAction(action, holder, warnings);
    } catch (error) {
      if (!(error instanceof Problems)) throw error;
      problems.push(...error.problems);
    }
    // A copy can double the document, so the limits are checked as it grows.
    if (action.raw("copy")) survey(holder[0], size, () => action.place);
  }
  if (problems.length > 0) throw new Problems(problems);
  return { ...spec, value: holder[0], outsideRefs: survey(holder[0], size, () => actions.place) };
}

/** A copy in which YAML aliases no longer share a value, so that a change stays where it is made. */
const unshared = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

function applyAction(action: SpecNode, holder: unknown[], warnings: Problem[]): void {
  const target = action.get("target");
  const matches = select(target, holder[0]);
  const change = action.flag("remove") ? undefined : changeOf(action, holder[0]);
  if (matches.length === 0) {
    const message = `the target ${quote(action.text("target"))} matches nothing in the spec's main file.`;
    warnings.push({ place: target.place, message, remedy: "Correct it, or remove the action." });
  }
  const parentOf = ({ path }: Match): object =>
    valueAt(holder, [0, ...path].slice(0, -1).map(String)) as object;
  const slots = matches.map((match) => ({ ...match, parent: parentOf(match), key: match.path.at(-1) ?? 0 }));
  if (action.flag("remove")) {
    // From the end, so that no index moves before its turn.
    for (const { parent, key } of slots.sort((a, b) => (Number(b.key) || 0) - (Number(a.key) || 0))) {
      if (Array.isArray(parent)) parent.splice(Number(key), 1);
      else Reflect.deleteProperty(parent, key);
    }
    return;
  }
  for (const { parent, key, value } of slots) {
    if (isRecord(value) && !isRecord(change)) {
      refuse(
        action.place,
        "an object can be updated only with an object.",
        "Narrow the target to one field.",
      );
    }
    put(parent, key, Array.isArray(value) ? value.concat(unshared(change)) : merged(value, unshared(change)));
  }
}

function changeOf(action: SpecNode, document: unknown): unknown {
  const copy = action.get("copy");
  if (action.raw("update") !== undefined) return action.raw("update");
  if (!copy.exists)
    refuse(action.place, "this action does nothing.", "Give it `update`, `copy` or `remove: true`.");
  const [only, ...more] = select(copy, document);
  if (!only || more.length > 0) {
    refuse(
      copy.place,
      `\`copy\` matches ${only ? more.length + 1 : "no"} values.`,
      "Make it match exactly one.",
    );
  }
  return unshared(only.value);
}

function select(query: SpecNode, document: unknown): Match[] {
  if (typeof query.value !== "string")
    refuse(query.place, `\`${query.key}\` is missing.`, "Give a JSONPath.");
  const matches = new Map<string, Match>();
  try {
    exec(document as Parameters<typeof exec>[0], query.value, (value, path) => {
      matches.set(JSON.stringify(path), { value, path: path.map(unescapeKey) });
    });
  } catch {
    const remedy = "Write it as RFC 9535 does, such as $.paths['/pets'].get.";
    refuse(query.place, `${quote(query.value)} is not a valid JSONPath.`, remedy);
  }
  return [...matches.values()];
}

/** The library gives keys as they are written in a normalized path. */
const unescapeKey = (key: string | number): string | number =>
  typeof key === "number"
    ? key
    : JSON.parse(`"${key.replace(/\\.|"/g, (part) => ({ "\\'": "'", '"': '\\"' })[part] ?? part)}"`);

/** Objects merge, lists join, and anything else is replaced. */
function merged(base: unknown, change: unknown): unknown {
  if (Array.isArray(base) && Array.isArray(change)) return base.concat(change);
  if (!isRecord(base) || !isRecord(change)) return change;
  for (const [key, value] of Object.entries(change)) put(base, key, merged(own(base, key), value));
  return base;
}

function put(parent: object, key: string | number, value: unknown): void {
  Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
}

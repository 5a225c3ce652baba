import { exec } from "jsonpath-rfc9535";
import { type Problem, Problems } from "../problem.js";
import { isRecord, own, put, valueAt } from "../runtime/text/json.js";
import { quote } from "./faults.js";
import { checkLimitsAndListRefs } from "./files/check-limits.js";
import { refuse } from "./files/refuse.js";
import type { SpecSource } from "./files/source.js";
import { SpecNode } from "./node.js";

interface Match {
  value: unknown;
  path: (string | number)[];
}

/** Applies an OpenAPI Overlay to a spec's main file: https://spec.openapis.org/overlay/v1.1.0. */
export function applyOverlay(spec: SpecSource, overlay: SpecSource, warnings: Problem[]): SpecSource {
  const actions = SpecNode.atRoot(overlay).get("actions");
  if (!Array.isArray(actions.value)) {
    refuse(actions.place, "this is not an OpenAPI Overlay: it has no list of `actions`.", "Check the file.");
  }
  // Holding the document in a list lets the root be replaced like any other value.
  const root = [deepCopy(spec.value)];
  const size = JSON.stringify([spec.value, overlay.value]).length;
  const problems: Problem[] = [];
  for (const action of actions.items()) {
    try {
      applyAction(action, root, warnings);
    } catch (error) {
      if (!(error instanceof Problems)) throw error;
      problems.push(...error.problems);
    }
    // A copy can double the document, so the limits are checked as it grows.
    if (action.raw("copy")) checkLimitsAndListRefs(root[0], size, () => action.place);
  }
  if (problems.length > 0) throw new Problems(problems);
  return {
    ...spec,
    value: root[0],
    outsideRefs: checkLimitsAndListRefs(root[0], size, () => actions.place),
  };
}

/** Makes a copy in which YAML aliases share no value, so that changing one does not change the others. */
const deepCopy = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

function applyAction(action: SpecNode, root: unknown[], warnings: Problem[]): void {
  const target = action.get("target");
  const matches = select(target, root[0]);
  const change = action.flag("remove") ? undefined : readChange(action, root[0]);
  if (matches.length === 0) {
    const message = `the target ${quote(action.text("target"))} matches nothing in the spec's main file.`;
    warnings.push({ place: target.place, message, remedy: "Correct it, or remove the action." });
  }
  const findParent = ({ path }: Match): Record<string, unknown> =>
    valueAt(root, [0, ...path].slice(0, -1).map(String)) as Record<string, unknown>;
  const slots = matches.map((match) => ({
    ...match,
    parent: findParent(match),
    key: match.path.at(-1) ?? 0,
  }));
  if (action.flag("remove")) {
    // List items are removed from the end, so that the remaining indexes stay valid.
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
    const copy = deepCopy(change);
    put(parent, String(key), Array.isArray(value) ? value.concat(copy) : mergeValues(value, copy));
  }
}

function readChange(action: SpecNode, document: unknown): unknown {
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
  return deepCopy(only.value);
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

/** The JSONPath library escapes keys as in a normalized path, so they must be unescaped. */
const unescapeKey = (key: string | number): string | number =>
  typeof key === "number"
    ? key
    : JSON.parse(`"${key.replace(/\\.|"/g, (part) => ({ "\\'": "'", '"': '\\"' })[part] ?? part)}"`);

/** Merges objects and concatenates lists. Any other value is replaced. */
function mergeValues(base: unknown, change: unknown): unknown {
  if (Array.isArray(base) && Array.isArray(change)) return base.concat(change);
  if (!isRecord(base) || !isRecord(change)) return change;
  for (const [key, value] of Object.entries(change)) put(base, key, mergeValues(own(base, key), value));
  return base;
}

import { memoize } from "../infer/memoize.js";
import type { ManifestTool } from "../manifest/tool-schema.js";
import type { Path } from "../manifest/yaml-source.js";
import { requiredInputs } from "../runtime/arguments/choose-route.js";
import { CALL_SETTINGS } from "../runtime/call-settings.js";
import { stringifyShown } from "../runtime/json.js";
import type { Directory } from "../runtime/plan/directory.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";
import type { Guard, Route, Tool } from "../runtime/plan/tool.js";
import { plural } from "../runtime/results/naming.js";
import { listed } from "../runtime/words.js";
import type { Compilation } from "./compilation.js";

export const MAX_DESCRIPTION_LENGTH = 1024;
const MAX_MADE_EXAMPLE_LENGTH = 240;

const sentence = (text: string): string => (/[.!?…。]["')]?$/.test(text) ? text : `${text}.`);

export const tagged = (usecase: string, instructions: string): string =>
  `<usecase>${usecase}</usecase>\n<instructions>${instructions}</instructions>`;

/** What the manifest says always goes in. What is inferred fills the room that is left, most needed first. */
export function describeTool(
  compilation: Compilation,
  directory: Directory,
  tool: Omit<Tool, "definition">,
  written: ManifestTool,
  path: Path,
): string {
  const nearMisses = Object.entries(written.notFor ?? {}).map(
    ([miss, other]) => ` Not for ${miss}: use ${other}.`,
  );
  const usecase = (nearMisses.length > 0 ? sentence(written.usecase) : written.usecase) + nearMisses.join("");
  const made = stringifyShown(tool.routes[0]?.example ?? {});
  const examples = written.examples?.map(stringifyShown) ?? [made];
  const exampleNote = `Example${examples.length > 1 ? "s" : ""}: ${examples.join(" ")}`;

  const inferred = written.instructions === undefined ? howToCall(compilation, directory, tool.routes) : [];
  const notes = [
    written.instructions && sentence(written.instructions),
    ...inferred,
    costNote(compilation, tool),
    ...guardNotes(tool),
    exampleNote,
  ];
  const kept = new Set([notes[0], written.examples && exampleNote]);
  const text = (): string => tagged(usecase, notes.filter((note) => note && kept.has(note)).join(" "));
  if (text().length > MAX_DESCRIPTION_LENGTH) {
    const message = `this tool's description has ${text().length} characters, and clients take ${MAX_DESCRIPTION_LENGTH}.`;
    compilation.findings.error(
      [...path, written.instructions ? "instructions" : "usecase"],
      message,
      "Shorten its usecase, instructions, notFor or examples.",
    );
  }
  const optional = [
    costNote(compilation, tool),
    ...guardNotes(tool),
    ...inferred,
    made.length <= MAX_MADE_EXAMPLE_LENGTH ? exampleNote : undefined,
  ];
  for (const note of optional.filter((one) => !kept.has(one))) {
    kept.add(note);
    if (text().length > MAX_DESCRIPTION_LENGTH) kept.delete(note);
  }
  return text();
}

/** What a caller cannot see in the schema. */
function howToCall(compilation: Compilation, directory: Directory, routes: Route[]): (string | undefined)[] {
  const [first] = routes;
  if (!first) return [];
  const endpoints = routes.flatMap(
    (route) =>
      (route.result === undefined &&
        directory.find(route.steps.findLast(({ part }) => !part)?.operation ?? "")) ||
      [],
  );
  const isPlain = routes.every(({ steps }) => steps.filter(({ part }) => !part).length === 1);
  return [
    first.action === undefined ? lookupNote(routes) : actionsNote(directory, routes),
    first.inputs.include && "`include` adds those parts to the result.",
    isPlain ? oneOfNote(endpoints) : undefined,
    isPlain && endpoints.length === routes.length ? returnsNote(endpoints) : undefined,
    sourcesNote(compilation, directory, routes),
  ];
}

function lookupNote(routes: Route[]): string | undefined {
  const ways = routes.map((route) => requiredInputs(route).join(" + "));
  if (routes.length < 2) return undefined;
  if (ways.every(Boolean)) return `Give exactly one of: ${ways.join("; ")}.`;
  return `Give ${listed(ways.filter(Boolean), "or")} to look one up; otherwise it lists.`;
}

/** What each action does and needs, or only what it needs where that would be long. */
function actionsNote(directory: Directory, routes: Route[]): string {
  const isShared = (name: string): boolean => routes.every(({ inputs }) => inputs[name]?.required);
  const needsOf = (route: Route): string =>
    requiredInputs(route)
      .filter((name) => !isShared(name))
      .join(", ");
  const full = routes.map((route) => {
    const summary = directory.find(route.steps[0]?.operation ?? "")?.summary.replace(/\.$/, "");
    return `${route.action}: ${summary}${needsOf(route) && `; needs ${needsOf(route)}`}.`;
  });
  if (full.join(" ").length <= MAX_DESCRIPTION_LENGTH / 2) return full.join(" ");
  const brief = [...new Set(routes.map(needsOf))].filter(Boolean).map((needs) => {
    const actions = routes.filter((route) => needsOf(route) === needs).map(({ action }) => action);
    return `${actions.join(", ")}: needs ${needs}.`;
  });
  return brief.join(" ");
}

function oneOfNote([endpoint, other]: Endpoint[]): string | undefined {
  const sets = other ? undefined : endpoint?.body?.anyOf;
  return (
    sets &&
    `Give ${listed(
      sets.map((set) => set.join(" + ")),
      "or",
      5,
    )}.`
  );
}

function returnsNote(endpoints: Endpoint[]): string | undefined {
  const kinds = endpoints.map(({ role, thing, paging, answers }) => {
    if (role === "list") return `Returns ${paging ? "a page" : "a list"} of ${plural(thing)}.`;
    if (!answers || role === "act" || role === "delete") return undefined;
    return `Returns the ${role === "create" ? "new " : ""}${thing}.`;
  });
  return new Set(kinds).size === 1 ? kinds[0] : undefined;
}

/** Each plain tool with each operation that it calls. */
const findersOf = memoize(({ manifest, names, endpoints }: Compilation) =>
  Object.entries(manifest.tools ?? {}).flatMap(([name, { operation, lookup = [], actions = {} }]) =>
    [operation ?? [], lookup, Object.values(actions)]
      .flat()
      .map((one) => ({ name, endpoint: endpoints.get(names.find(one)?.id ?? "") })),
  ),
);

/** Where the IDs that must exist first come from. */
function sourcesNote(compilation: Compilation, directory: Directory, routes: Route[]): string | undefined {
  const finders = findersOf(compilation);
  const notes = routes.flatMap((route) =>
    Object.entries(directory.parametersOf(route)).flatMap(([input, { required, entity, field }]) => {
      if (!required || entity !== undefined || field?.thing === undefined) return [];
      const sources = finders.filter(
        ({ endpoint }) => endpoint?.thing === field.thing && !endpoint?.fields[input]?.required,
      );
      const finder = ["list", "create"].flatMap((role) =>
        sources.filter(({ endpoint }) => endpoint?.role === role),
      )[0];
      return [finder ? `Get ${input} from ${finder.name}.` : `The ${field.thing} must exist.`];
    }),
  );
  return [...new Set(notes)].slice(0, 3).join(" ") || undefined;
}

function costNote(
  { manifest }: Compilation,
  { routes, maxRequests }: Omit<Tool, "definition">,
): string | undefined {
  const steps = routes.flatMap((route) => route.steps).filter(({ operation }) => operation !== undefined);
  const each = [
    steps.some(({ paginate }) => paginate === true) && "page",
    steps.some(({ forEach }) => forEach !== undefined) && "item",
  ].filter(Boolean);
  const budget = maxRequests ?? manifest.settings?.maxRequests ?? CALL_SETTINGS.maxRequests.default;
  return each.length > 0
    ? `Costly: one request for each ${each.join(" and ")}${budget ? `, up to ${budget}` : ""}.`
    : undefined;
}

function guardNotes({ routes, guards = [] }: Omit<Tool, "definition">): string[] {
  const destructive = routes.filter(({ risk }) => risk === "destructive");
  const noteOf = (guard: Guard): string => {
    if (guard.kind === "cap") return `Limit: ${guard.label} up to ${guard.max}.`;
    if (guard.kind === "approval")
      return guard.if ? "May need a person's approval." : "Needs a person's approval.";
    return guard.if
      ? "May first return a preview to confirm."
      : "First returns a preview and a confirm token.";
  };
  const confirm: Guard[] =
    destructive.length === 0
      ? []
      : [{ kind: "confirm", if: destructive.length < routes.length ? "some" : undefined }];
  return [
    ...new Set(
      [
        ...confirm,
        ...guards.filter(({ kind }) => kind !== "confirm" || destructive.length < routes.length),
      ].map(noteOf),
    ),
  ];
}

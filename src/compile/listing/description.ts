import type { Path } from "../../manifest/location.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import { CALL_SETTINGS } from "../../runtime/call/context/settings.js";
import type { OperationRegistry } from "../../runtime/plan/operation-registry.js";
import type { Guard, Tool } from "../../runtime/plan/tool.js";
import { stringifyShown } from "../../runtime/text/json.js";
import type { Compilation } from "../compilation.js";
import { howToCall } from "./instructions.js";

export const MAX_DESCRIPTION_LENGTH = 1024;
const MAX_MADE_EXAMPLE_LENGTH = 240;

const sentence = (text: string): string => (/[.!?…。]["')]?$/.test(text) ? text : `${text}.`);

export const tagDescription = (usecase: string, instructions: string): string =>
  `<usecase>${usecase}</usecase>\n<instructions>${instructions}</instructions>`;

/** What the manifest says always goes in. What is inferred fills the room that is left, most needed first. */
export function describeTool(
  compilation: Compilation,
  registry: OperationRegistry,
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

  const inferred = written.instructions === undefined ? howToCall(compilation, registry, tool.routes) : [];
  const cautions = [costNote(compilation, tool), ...guardNotes(tool)];
  const notes = [
    written.instructions && sentence(written.instructions),
    ...inferred,
    ...cautions,
    exampleNote,
  ];
  const kept = new Set([notes[0], written.examples && exampleNote]);
  const text = (): string =>
    tagDescription(usecase, notes.filter((note) => note && kept.has(note)).join(" "));
  if (text().length > MAX_DESCRIPTION_LENGTH) {
    const message = `this tool's description has ${text().length} characters, and clients take ${MAX_DESCRIPTION_LENGTH}.`;
    compilation.diagnostics.error(
      [...path, written.instructions ? "instructions" : "usecase"],
      message,
      "Shorten its usecase, instructions, notFor or examples.",
    );
  }
  const optional = [
    ...cautions,
    ...inferred,
    made.length <= MAX_MADE_EXAMPLE_LENGTH ? exampleNote : undefined,
  ];
  for (const note of optional.filter((one) => !kept.has(one))) {
    kept.add(note);
    if (text().length > MAX_DESCRIPTION_LENGTH) kept.delete(note);
  }
  return text();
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
  const describeGuard = (guard: Guard): string => {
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
      ].map(describeGuard),
    ),
  ];
}

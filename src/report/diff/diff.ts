import type { Surface } from "../../emit/surface.js";
import { mapValues, own } from "../../runtime/text/json.js";
import { catalogChanges } from "./catalog.js";
import { argumentChanges, breaking, type Change, type Comparers, compatible } from "./change.js";
import { Narrowings } from "./narrowing.js";
import { listedView, readServer } from "./read-server.js";
import { listingChanges, toolChanges } from "./tools.js";

export interface Diff {
  changes: Change[];
  /**
   * The servers of which only the tool list could be read. If there are any, only the tool lists were
   * compared.
   */
  listedOnly: string[];
}

/**
 * Compares two generated servers as their callers see them. Throws `Problems` for a folder that is not a
 * server.
 */
export async function diffServers(oldFolder: string, newFolder: string): Promise<Diff> {
  const [old, now] = [await readServer(oldFolder), await readServer(newFolder)];
  const [before, after] = old.full && now.full ? [old.full, now.full] : [listedView(old), listedView(now)];
  const comparers = {
    lost: new Narrowings(before.schemas, after.schemas),
    gained: new Narrowings(after.schemas, before.schemas),
  };
  const tools = toolChanges(before, after, comparers);
  const listings = [...old.definitions].flatMap(([name, definition]) => {
    const next = now.definitions.get(name);
    const reported = tools.filter(({ subject }) => subject.split(" ")[0] === name);
    return next ? listingChanges(definition, next, reported) : [];
  });
  return {
    changes: [
      ...tools,
      ...listings,
      ...catalogChanges(before, after, comparers),
      ...extraChanges(before.surface, after.surface, comparers),
    ],
    listedOnly: [...(old.full ? [] : [oldFolder]), ...(now.full ? [] : [newFolder])],
  };
}

/** Lists the changes to toolsets, prompts and resources. */
function extraChanges(before: Surface, after: Surface, comparers: Comparers): Change[] {
  const namesIn = ({ toolsets, prompts, resources }: Surface): string[] => [
    ...Object.keys(toolsets).map((name) => `toolset ${name}`),
    ...Object.keys(prompts).map((name) => `prompt ${name}`),
    ...resources.map((uri) => `resource ${uri}`),
  ];
  const without = (all: string[], others: string[]): string[] => all.filter((one) => !others.includes(one));
  const toolsets = Object.entries(before.toolsets).flatMap(([name, old]) => {
    const now = own(after.toolsets, name) ?? old;
    return [
      ...without(old, now).map((tool) => breaking(`toolset ${name}`, `no longer has ${tool}`)),
      ...without(now, old).map((tool) => compatible(`toolset ${name}`, `now has ${tool}`)),
    ];
  });
  const toInputs = (prompt: Record<string, boolean>): Record<string, { required: boolean }> =>
    mapValues(prompt, (required) => ({ required }));
  const prompts = Object.entries(before.prompts).flatMap(([name, old]) =>
    argumentChanges(`prompt ${name}`, toInputs(old), toInputs(own(after.prompts, name) ?? old), comparers),
  );
  return [
    ...without(namesIn(before), namesIn(after)).map((subject) => breaking(subject, "gone")),
    ...without(namesIn(after), namesIn(before)).map((subject) => compatible(subject, "new")),
    ...toolsets,
    ...prompts,
  ];
}

export function describeChanges(changes: Change[]): string {
  if (changes.length === 0) return "No changes.";
  const section = (title: string, isBreaking: boolean): string[] => {
    const lines = changes
      .filter((change) => change.breaking === isBreaking)
      .map(({ subject, message }) => `  ${subject}: ${message}.`.replace(/[\r\n]+/g, " "));
    return lines.length > 0 ? [`${title} (${lines.length}):\n${lines.join("\n")}`] : [];
  };
  return [...section("Breaking", true), ...section("Compatible", false)].join("\n\n");
}

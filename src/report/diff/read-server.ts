import { readFile, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import * as z from "zod";
import { hashText, normaliseText, readLock, tryParseJson } from "../../emit/lock.js";
import type { Surface } from "../../emit/surface.js";
import { Problems } from "../../problem.js";
import { readCatalog } from "../../runtime/plan/catalog-files.js";
import type { Endpoint, Risk } from "../../runtime/plan/endpoint.js";
import type { Restriction } from "../../runtime/plan/plan.js";
import type { Schemas } from "../../runtime/plan/schema.js";
import type { ToolDefinition } from "../../runtime/plan/tool.js";
import { mapValues, own } from "../../runtime/text/json.js";

/** A generated server as its callers see it. */
export interface Server {
  definitions: Map<string, ToolDefinition>;
  /** Absent where only the tool list could be read. */
  full?: FullView;
}

export interface FullView {
  surface: Surface;
  endpoints: Map<string, Endpoint>;
  schemas: Schemas;
  /** Set where the server has a catalog. */
  restrictions?: Restriction[];
}

const TOOLS_FILE = "tools.json";
const DATA_FILE = /^src\/data\/(endpoints|schemas|catalog(-\d+)?)\.json$/;

const toolList = z.array(z.looseObject({ name: z.string(), inputSchema: z.looseObject({}) }));

/** Reads a server's folder, or a tool list by itself. None of its code is run. */
export async function readServer(location: string): Promise<Server> {
  const isFile = (await stat(location).catch(() => undefined))?.isFile();
  const file = isFile ? location : join(location, TOOLS_FILE);
  const text = await readText(file);
  const list = tryParseJson(text ?? "");
  if (!toolList.safeParse(list).success) {
    const message = text === undefined ? "there is no such file." : "this is not a JSON list of tools.";
    const remedy = "Give the folder that `intentgen generate` wrote, or generate it again.";
    throw new Problems([{ place: { file }, message, remedy }]);
  }
  const definitions = new Map((list as ToolDefinition[]).map((tool) => [tool.name, tool]));
  return { definitions, full: isFile ? undefined : await readFullView(location) };
}

const readText = (file: string): Promise<string | undefined> =>
  readFile(file, "utf8").then(normaliseText, () => undefined);

/** Reads the server's data files. They are trusted only if their hashes match the lock's. */
async function readFullView(folder: string): Promise<FullView | undefined> {
  const lock = await readLock(folder);
  if (!lock?.surface) return undefined;
  const contents = new Map<string, unknown>();
  for (const path of [...Object.keys(lock.files).filter((one) => DATA_FILE.test(one)), TOOLS_FILE]) {
    const text = await readText(join(folder, path));
    if ((text && hashText(text)) !== own(lock.files, path)) return undefined;
    contents.set(basename(path), text && JSON.parse(text));
  }
  const endpoints = contents.get("endpoints.json") as Endpoint[];
  const schemas = contents.get("schemas.json") as Schemas;
  const catalog = contents.has("catalog.json") ? readCatalog((file) => contents.get(file)) : undefined;
  const surface = lock.surface as Surface;
  // A server with a handler has the catalog's data even without its tools, which are the ones with no route.
  const hasCatalogTools = Object.values(surface.tools).some(({ routes }) => routes.length === 0);
  return {
    surface,
    endpoints: new Map([...endpoints, ...(catalog?.endpoints ?? [])].map((one) => [one.id, one])),
    schemas: { ...schemas, ...catalog?.schemas },
    restrictions: hasCatalogTools ? catalog?.restrictions : undefined,
  };
}

/** Builds as much of a full view as the tool list alone allows. */
export function listedView({ definitions }: Server): FullView {
  const tools = [...definitions].map(([name, { inputSchema, annotations }]) => {
    // MCP takes a tool without hints to be destructive.
    const written: Risk = annotations?.destructiveHint === false ? "write" : "destructive";
    const risk = annotations?.readOnlyHint ? "read" : written;
    const inputs = mapValues(inputSchema.properties ?? {}, (schema, argument) => ({
      schema,
      required: inputSchema.required?.includes(argument),
    }));
    return [name, { risk, routes: [{ risk, operations: [], inputs }] }];
  });
  const surface = { tools: Object.fromEntries(tools), toolsets: {}, prompts: {}, resources: [] };
  return { surface, endpoints: new Map(), schemas: {} };
}

import type { Endpoint } from "../../../runtime/plan/endpoint.js";
import { MAIN_STEP } from "../../../runtime/plan/route.js";
import type { Route, Step, StepRequest, Template, Tool } from "../../../runtime/plan/tool.js";
import { isRecord, own } from "../../../runtime/text/json.js";
import { listed } from "../../../runtime/text/words.js";
import { findLocks } from "../../locks.js";
import { createPlanRegistry } from "../../reach.js";
import { findHandlerCalls } from "../handler-calls.js";
import type { Finding, Rule, RuleInput } from "../rule.js";

/** Whether the manifest says under `operations` what the catalog is to do with an operation. */
const isDecided = ({ manifest }: RuleInput["source"], { id, method, path }: Endpoint): boolean =>
  [id, `${method} ${path}`].some((name) => own(manifest.operations, name)?.catalog !== undefined);

const isPlain = ({ routes }: Tool): boolean =>
  routes.every(({ steps }) => steps[0]?.id === MAIN_STEP && steps.filter(({ part }) => !part).length === 1);

/** A guarded workflow takes its steps' operations from the catalog, and their other uses go with them. */
export const lockedOperation: Rule = ({ source, compiled }) => {
  if (!compiled) return [];
  const { plan, reach } = compiled;
  const registry = createPlanRegistry(plan);
  const locks = [...findLocks(plan)].filter(
    ([id]) => !isDecided(source, registry.get(id)) && !reach.get(id)?.tools.some(isPlain),
  );
  return plan.tools.flatMap(({ definition: { name } }) =>
    locks
      .filter(([, tools]) => tools.includes(name))
      .map(([id]) => ({
        subjects: [name, id],
        place: source.locate(["tools", name], "key"),
        message: `${name} is guarded, so the catalog refuses ${id}, and a model can use it for nothing else.`,
        remedy: `Under \`operations.${id}\`, set \`catalog: open\` to release it, or \`catalog: closed\` to keep it so.`,
      })),
  );
};

/** What a step or a handler fixes or guards does not bind the catalog, which runs the same operation. */
export const openOperation: Rule = ({ source, compiled, handlerSources }) => {
  if (!compiled || !source.manifest.catalog) return [];
  const { plan } = compiled;
  const registry = createPlanRegistry(plan);
  const locks = findLocks(plan);

  function listStepLimits({ steps }: Route): Limit[] {
    return steps.flatMap((step) => {
      const requests = [step, step.fallback].filter((one) => one && "operation" in one) as StepRequest[];
      return requests.map(({ operation, with: templates }) => {
        const { risk, fields } = registry.get(operation);
        // A read's fixed filters are how a workflow does its job. Only a fixed path limits what is seen.
        const fixed = listFixed(templates).filter(
          (name) => risk !== "read" || own(fields, name)?.in === "path",
        );
        return { operation, fixed, isGuarded: risk !== "read" && waitsForCheck(step, steps) };
      });
    });
  }

  function listHandlerLimits(tool: Tool, code: string): Limit[] {
    return findHandlerCalls(code).flatMap(({ operation, fixed }) => {
      const risk = registry.find(operation)?.risk;
      if (!risk || (risk === "read" && tool.risk !== "read")) return [];
      const isGuarded = Boolean(tool.guards) || (tool.risk === "destructive" && risk === "write");
      return { operation, fixed: risk === "read" ? [] : fixed, isGuarded };
    });
  }

  return plan.tools.flatMap((tool): Finding[] => {
    const { name } = tool.definition;
    const written = own(source.manifest.tools, name);
    const place = source.locate(["tools", name], "key");
    const code = own(handlerSources, written?.handler ?? "") ?? "";
    const limits = written?.steps ? tool.routes.flatMap(listStepLimits) : listHandlerLimits(tool, code);
    if (written?.handler && tool.guards && limits.length === 0) {
      const message = `${name} is guarded, but the catalog runs whatever its handler calls without those guards.`;
      const remedy =
        "Under `operations`, set `catalog: closed` for each operation that only this tool may run.";
      const isAnyClosed = Object.values(source.manifest.operations ?? {}).some(
        ({ catalog }) => catalog === "closed",
      );
      return isAnyClosed ? [] : [{ subjects: [name], place, message, remedy }];
    }
    const open = limits.filter(
      ({ operation, fixed, isGuarded }) =>
        (isGuarded || fixed.length > 0) &&
        !locks.has(operation) &&
        !isDecided(source, registry.get(operation)),
    );
    return [...new Map(open.map((limit) => [limit.operation, limit])).values()].map(
      ({ operation, fixed, isGuarded }) => ({
        subjects: [name, operation],
        place,
        message: isGuarded
          ? `${name} guards ${operation}, but the catalog runs it without that guard.`
          : `${name} fixes ${listed(fixed)} of ${operation}, but the catalog runs it with any value.`,
        remedy: `Under \`operations.${operation}\`, set \`catalog: closed\` to close it, or \`catalog: open\` if that is fine.`,
      }),
    );
  });
};

/** What a tool holds back of one operation. */
interface Limit {
  operation: string;
  /** The arguments whose values the caller cannot choose. */
  fixed: string[];
  isGuarded: boolean;
}

const listFixed = (templates: Record<string, Template> = {}): string[] =>
  Object.entries(templates).flatMap(([name, template]) => {
    if (isRecord(template)) return listFixed(template).map((inner) => `${name}.${inner}`);
    return JSON.stringify(template).includes("${{") ? [] : name;
  });

const waitsForCheck = ({ after = [] }: Step, steps: Step[]): boolean =>
  steps.some((step) => after.includes(step.id) && (step.check !== undefined || waitsForCheck(step, steps)));

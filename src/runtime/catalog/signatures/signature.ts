import type { InputParameter } from "../../plan/operation-registry.js";
import { findLostName } from "../../plan/route.js";
import { flatten, type Schema, type Schemas } from "../../plan/schema.js";
import {
  ARGUMENT_DETAILS,
  estimateTokens,
  RESPONSE_DETAILS,
  RESPONSE_TOKENS,
  TOKENS_FOR_THREE,
} from "./budget.js";
import type { Member } from "./members.js";
import { splitSentences } from "./notes.js";
import { createTypeNamer } from "./type-names.js";
import { type TypeDetail, TypePrinter, type TypeSource } from "./type-printer.js";

/** One function to be shown. */
export interface Callable {
  /** As it is called, such as `api.listTickets`. */
  callee: string;
  /** What a reader knows of it already, such as its summary. */
  context: string;
  parameters: Record<string, InputParameter>;
  /** The parameters whose notes are of no use, such as those of paging. */
  plain: string[];
  /** Its response's schema, or else the type to show. */
  response: Schema | string;
  /** How many objects lie around what the response is about. */
  envelopes: number;
  /** A write's response is shown in brief. */
  isWrite: boolean;
}

export interface SignatureSchemas {
  request: Schemas;
  response: Schemas;
}

/** Half of a signature: the arguments or the response, with the named types that they refer to. */
interface Half {
  text: string;
  types: Map<string, string>;
  tokens: number;
  /** The same with less detail, where there is any less. */
  shorten?: () => Half;
}

/** The TypeScript signatures of some functions, and the types that they name, each declared once. */
export function printSignatures(
  callables: Callable[],
  schemas: SignatureSchemas,
): { signatures: string[]; types: string[] } {
  const nameType = createTypeNamer();
  const halves = callables.flatMap((callable) => [
    printArguments(callable, {
      schemas: schemas.request,
      direction: "request",
      context: callable.context,
      nameType: (key) => nameType(key, "Input"),
    }),
    printResponse(
      callable,
      { schemas: schemas.response, direction: "response", nameType },
      RESPONSE_TOKENS[callable.isWrite ? "write" : "read"],
    ),
  ]);
  const budget = TOKENS_FOR_THREE * Math.max(1, callables.length / 3);
  while (estimateTokens([...halves.map(({ text }) => text), ...declareTypes(halves)].join("")) > budget) {
    // A call cannot be made without its arguments, so they count half.
    const weigh = (half: Half): number => half.tokens * (halves.indexOf(half) % 2 === 0 ? 0.5 : 1);
    const [largest] = halves.filter(({ shorten }) => shorten).sort((a, b) => weigh(b) - weigh(a));
    if (!largest?.shorten) break;
    halves[halves.indexOf(largest)] = largest.shorten();
  }
  const signatures = callables.map(
    ({ callee }, at) => `${callee}(${halves[2 * at]?.text}): ${halves[2 * at + 1]?.text}`,
  );
  return { signatures, types: declareTypes(halves) };
}

/** A response's type, as whole as one result can hold. */
export function printWholeResponse(callable: Callable, schemas: Schemas): string {
  const half = printResponse(
    callable,
    { schemas, direction: "response", nameType: createTypeNamer() },
    RESPONSE_TOKENS.whole,
  );
  return [half.text, ...declareTypes([half])].join("; ");
}

function printArguments({ parameters, plain }: Callable, source: TypeSource): Half {
  const members = Object.entries(parameters).map(([name, parameter]) =>
    toMember(name, parameter, plain, source.schemas),
  );
  return printHalf(source, ARGUMENT_DETAILS, (printer, { notes }) =>
    members.length === 0
      ? ""
      : printer.printObject(members) + (notes === "none" ? " /* notes left out */" : ""),
  );
}

function toMember(name: string, parameter: InputParameter, plain: string[], schemas: Schemas): Member {
  const { entity, date, required } = parameter;
  const flat = flatten(parameter.schema, schemas);
  const note = plain.includes(name) ? "" : (parameter.description ?? flat.description ?? "");
  // The server converts a date, so what follows a note's first sentence, its format as a rule, is of no use.
  const description = date ? splitSentences(note)[0] : note;
  const schema = {
    ...parameter.schema,
    description,
    entity,
    default: plain.includes(name) ? undefined : (parameter.default ?? flat.default),
  };
  const member = { name, schema, required: required && parameter.default === undefined };
  const remark = [findLostName(parameter.field), date && "date, or '7d'"].filter(Boolean).join("; ");
  return { ...member, ...(date && { type: "string" }), ...(remark && { remark }) };
}

function printResponse({ response, envelopes }: Callable, source: TypeSource, budget: number): Half {
  let half = printHalf(source, RESPONSE_DETAILS, (printer) =>
    typeof response === "string" ? response : printer.print(response, -envelopes),
  );
  while (half.tokens > budget && half.shorten) half = half.shorten();
  return half;
}

function printHalf(
  source: TypeSource,
  [detail, ...lesser]: TypeDetail[],
  print: (printer: TypePrinter, detail: TypeDetail) => string,
): Half {
  const printer = new TypePrinter(source, detail as TypeDetail);
  const text = print(printer, detail as TypeDetail);
  const types = printer.declare();
  const tokens = estimateTokens([text, ...[...types].flat()].join(" "));
  return {
    text,
    types,
    tokens,
    shorten: lesser.length > 0 ? () => printHalf(source, lesser, print) : undefined,
  };
}

/** Where two signatures show a type in different detail, the fuller one serves both. */
function declareTypes(halves: Half[]): string[] {
  const fullest = new Map<string, string>();
  for (const [name, type] of halves.flatMap(({ types }) => [...types])) {
    if (type.length > (fullest.get(name)?.length ?? 0)) fullest.set(name, type);
  }
  return [...fullest].map(([name, type]) => `type ${name} = ${type}`);
}

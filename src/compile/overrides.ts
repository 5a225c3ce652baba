import type { Path } from "../manifest/location.js";
import type { OperationOverride } from "../manifest/schema.js";
import type { ManifestErrorWording } from "../manifest/tool-schema.js";
import { findArgumentSchema } from "../runtime/call/requests/paging/page-arguments.js";
import type { Endpoint, ErrorWording, Field, Paging } from "../runtime/plan/endpoint.js";
import { defined } from "../runtime/text/json.js";
import { type Compilation, requireArgument } from "./compilation.js";

/** Lays the manifest's `operations` over what was inferred. */
export function applyOverrides(compilation: Compilation): void {
  const { manifest, names, diagnostics, endpoints } = compilation;
  for (const [name, override] of Object.entries(manifest.operations ?? {})) {
    const path = ["operations", name];
    const endpoint = endpoints.get(names.require(name, path, diagnostics, "key")?.id ?? "");
    if (!endpoint) continue;
    const { items, paging, dates = {}, errors, catalog: _, ...plain } = override;
    const fields: Record<string, Field> = { ...endpoint.fields };
    for (const [given, date] of Object.entries(dates)) {
      const argument = requireArgument(compilation, endpoint, given, [...path, "dates", given], "key");
      const field = fields[argument ?? ""];
      if (argument && field) fields[argument] = { ...field, date };
    }
    endpoints.set(
      endpoint.id,
      defined({
        ...endpoint,
        ...plain,
        apparentRisk: plain.risk ? undefined : endpoint.apparentRisk,
        fields,
        items: items?.split(".") ?? endpoint.items,
        paging:
          paging === undefined
            ? endpoint.paging
            : compilePaging(compilation, endpoint, paging, [...path, "paging"]),
        errors: compileErrorWordings(errors),
      }),
    );
  }
}

function compilePaging(
  compilation: Compilation,
  endpoint: Endpoint,
  paging: OperationOverride["paging"],
  path: Path,
): Paging | undefined {
  if (!paging) return undefined;
  const argumentAt = (key: "argument" | "size"): string | undefined => {
    const name = paging[key];
    if (name?.includes(".") && findArgumentSchema(endpoint, name, compilation.api.schemas)) return name;
    return name && requireArgument(compilation, endpoint, name, [...path, key]);
  };
  if (paging.style !== "link" && !paging.argument) {
    compilation.diagnostics.error(
      path,
      `${paging.style} paging needs \`argument\`.`,
      "Name the argument that chooses a page.",
    );
  }
  if (paging.style === "cursor" && !paging.next) {
    compilation.diagnostics.error(
      path,
      "cursor paging needs `next`.",
      "Give the dotted path to the next cursor in the response.",
    );
  }
  const [next, total, more] = [paging.next, paging.total, paging.more].map((dotted) => dotted?.split("."));
  return defined({
    style: paging.style,
    argument: argumentAt("argument"),
    first:
      paging.first ??
      (argumentAt("argument") === endpoint.paging?.argument ? endpoint.paging?.first : undefined),
    size: argumentAt("size"),
    next,
    total,
    more,
  });
}

export const compileErrorWordings = (wordings?: ManifestErrorWording[]): ErrorWording[] | undefined =>
  wordings?.map(({ status, code, ...rest }) =>
    defined({ status: status === undefined ? undefined : [status].flat(), code: code?.toString(), ...rest }),
  );

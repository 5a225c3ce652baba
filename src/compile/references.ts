import type { Path } from "../manifest/location.js";
import type { ManifestErrorWording } from "../manifest/tool-schema.js";
import { CONTROLS } from "../runtime/call/context/controls.js";
import type { Values } from "../runtime/plan/endpoint.js";
import type { InputParameter, OperationRegistry } from "../runtime/plan/operation-registry.js";
import type { Route, Tool } from "../runtime/plan/tool.js";
import { isRecord, own } from "../runtime/text/json.js";
import { type Compilation, requireArgument, requireEndpoint } from "./compilation.js";
import { checkValue } from "./tool/inputs.js";

/** Checks the places where the manifest names a tool. */
export class ToolReferences {
  /** Includes the tools that failed to compile, so that naming one does not cause a second error. */
  private readonly names: string[];

  constructor(
    private readonly compilation: Compilation,
    private readonly registry: OperationRegistry,
    readonly tools: Tool[],
  ) {
    this.names = [
      ...new Set([
        ...Object.keys(compilation.manifest.tools ?? {}),
        ...tools.map(({ definition }) => definition.name),
      ]),
    ];
  }

  find(name: string, path: Path): Tool | undefined {
    if (!this.names.includes(name))
      this.compilation.diagnostics.unknown(path, "there is no tool", name, this.names);
    return this.tools.find(({ definition }) => definition.name === name);
  }

  checkAll(): void {
    const { manifest } = this.compilation;
    this.checkErrors(manifest.errors, []);
    for (const [name, { errors }] of Object.entries(manifest.operations ?? {}))
      this.checkErrors(errors, ["operations", name]);
    for (const [name, { notFor = {}, next = [], undo, hints, errors }] of Object.entries(
      manifest.tools ?? {},
    )) {
      const path = ["tools", name];
      for (const [miss, other] of Object.entries(notFor)) this.find(other, [...path, "notFor", miss]);
      for (const [index, hint] of next.entries()) this.checkCall(hint, [...path, "next", index]);
      for (const [index, other] of (hints || []).entries()) this.find(other, [...path, "hints", index]);
      if (undo) this.checkCall(undo, [...path, "undo"], true);
      this.checkErrors(errors, path);
    }
  }

  /** Checks a call that the manifest writes out. It may omit arguments, which the model then adds. */
  checkCall(
    { tool: name, arguments: values = {} }: { tool: string; arguments?: Values },
    path: Path,
    mayDestroy = false,
  ): void {
    const { diagnostics } = this.compilation;
    const tool = this.find(name, [...path, "tool"]);
    if (!tool) return;
    const at = [...path, "arguments"];
    const { action, ...rest } = values;
    const actions = tool.routes.flatMap((route) => route.action ?? []);
    const isChosen = actions.length > 0 && !String(action).includes("${{");
    const routes = tool.routes.filter((route) => !isChosen || route.action === action);
    if (isChosen && routes.length === 0) {
      diagnostics.unknown([...at, "action"], `${name} has no action`, String(action ?? ""), actions);
      return;
    }
    if (!mayDestroy && tool.risk === "destructive" && routes.every(({ risk }) => risk === "destructive")) {
      diagnostics.warn(
        [...path, "tool"],
        `${name} destroys, so it is never offered unasked.`,
        "Move it to `undo`, or remove it.",
      );
    }
    if (tool.catalog) this.checkCatalogCall(tool, values, at);
    else this.checkArguments(name, routes, actions.length > 0 ? rest : values, at);
  }

  private checkArguments(name: string, routes: Route[], values: Values, at: Path): void {
    const { diagnostics } = this.compilation;
    const parameters: Record<string, InputParameter> = Object.assign(
      {},
      ...routes.map((route) => this.registry.getParameters(route)),
    );
    for (const [argument, value] of Object.entries(values)) {
      if (argument in CONTROLS || routes.some(({ compounds }) => own(compounds, argument))) continue;
      const parameter = own(parameters, argument);
      if (!parameter)
        diagnostics.unknown(
          [...at, argument],
          `${name} has no argument`,
          argument,
          Object.keys(parameters),
          "key",
        );
      else if (!parameter.entity) checkValue(this.compilation, value, parameter, [...at, argument]);
    }
  }

  private checkCatalogCall({ catalog }: Tool, { operation, arguments: values }: Values, path: Path): void {
    if (catalog !== "run" || String(operation).includes("${{")) return;
    const endpoint = requireEndpoint(this.compilation, String(operation), [...path, "operation"]);
    if (!endpoint || !isRecord(values)) return;
    for (const name of Object.keys(values)) {
      requireArgument(this.compilation, endpoint, name, [...path, "arguments", name], "key");
    }
  }

  private checkErrors(wordings: ManifestErrorWording[] = [], path: Path): void {
    for (const [index, { tool, arguments: values }] of wordings.entries()) {
      if (tool !== undefined) this.checkCall({ tool, arguments: values }, [...path, "errors", index]);
    }
  }
}

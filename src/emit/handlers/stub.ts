import { IndentationText, Project } from "ts-morph";
import { oneLine } from "../literal.js";
import type { HandlerSite } from "./locate.js";

/** A handler's first version. It compiles, and fails with a message that says where to write the rest. */
export function printHandlerStub({ name, path, inputsType }: HandlerSite): string {
  const project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces },
  });
  const file = project.createSourceFile(path);
  // The function's own name must not hide what it imports.
  const imported = (wanted: string): string => (wanted === name ? `${wanted}_` : wanted);
  const toImport = (wanted: string): { name: string; alias?: string } => ({
    name: wanted,
    alias: wanted === name ? imported(wanted) : undefined,
  });
  file.addImportDeclarations([
    {
      moduleSpecifier: "../handler-types.js",
      isTypeOnly: true,
      namedImports: ["Context", inputsType].map(toImport),
    },
    { moduleSpecifier: "../runtime/failure.js", namedImports: [toImport("Failure")] },
  ]);
  file.addFunction({
    name,
    isExported: true,
    isAsync: true,
    docs: [
      [
        "This file is yours: intentgen never changes it.",
        "`api` has a function for each operation. What you return becomes the result's `data`.",
      ].join("\n"),
    ],
    parameters: [
      { name: "inputs", type: imported(inputsType) },
      { name: "{ api }", type: imported("Context") },
    ],
    returnType: "Promise<unknown>",
    statements: `throw new ${imported("Failure")}("internal", ${oneLine(`This tool is not implemented yet: its handler is a stub, in ${path}.`)});`,
  });
  return file.getFullText();
}

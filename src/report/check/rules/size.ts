import { CONTROLS } from "../../../runtime/call/context/controls.js";
import { own } from "../../../runtime/text/json.js";
import type { Rule } from "../rule.js";

const MAX_TOOLS = 20;
const MAX_ARGUMENTS = 15;

export const tooManyTools: Rule = ({ source, compiled }) => {
  const count = compiled?.plan.tools.length ?? Object.keys(source.manifest.tools ?? {}).length;
  if (count <= MAX_TOOLS) return [];
  return [
    {
      subjects: [],
      place: source.locate(["tools"], "key"),
      message: `too many tools: ${count} are listed, and a model chooses well among ${MAX_TOOLS} or fewer.`,
      remedy:
        "Merge related ones with `actions`, `include` or `lookup`, and leave rare ones to `catalog: true`.",
    },
  ];
};

export const tooManyArguments: Rule = ({ source, compiled }) =>
  (compiled?.plan.tools ?? []).flatMap(({ definition: { name }, routes }) => {
    const { tools, maxArguments } = source.manifest;
    const inputs = routes
      .flatMap((route) => Object.entries(route.inputs))
      .filter(([argument]) => !Object.hasOwn(CONTROLS, argument));
    const count = new Set(inputs.map(([argument]) => argument)).size;
    if (Math.min(count, own(tools, name)?.maxArguments ?? maxArguments ?? count) <= MAX_ARGUMENTS) return [];
    const split = routes.length > 1 ? ", or split the tool" : "";
    return {
      subjects: [name],
      place: source.locate(["tools", name], "key"),
      message: `${name} has too many arguments: ${count}, where ${MAX_ARGUMENTS} or fewer are easy to fill in.`,
      remedy: `Set \`maxArguments: ${MAX_ARGUMENTS}\`, or make the rare ones \`hidden\` or \`fixed\` under \`arguments\`${split}.`,
    };
  });

import { Failure } from "../../failure.js";
import { splitCompounds, toListedNames } from "../../plan/compounds.js";
import type { Values } from "../../plan/endpoint.js";
import { requiredNames } from "../../plan/route.js";
import type { Route } from "../../plan/tool.js";
import { own, stringifyShown } from "../../text/json.js";
import { didYouMean, listed, shorten } from "../../text/words.js";

export const requiredInputs = ({ inputs }: Route): string[] => requiredNames(inputs);

/** The route that the arguments ask for, and the arguments that are meant for it. */
export function chooseRoute(routes: Route[], given: Values): { route: Route; values: Values } {
  const [first] = routes;
  if (!first) throw new Error("This tool has no route. Generate the server again.");
  if (routes.length === 1 && first.action === undefined) return { route: first, values: given };

  const route = first.action === undefined ? byArguments(routes, given) : byAction(routes, given.action);
  // A client that sends every listed argument leaves the other routes' blank.
  const kept = Object.entries(given).filter(
    ([name, value]) => own(route.inputs, name) || (!isBlank(value) && (name !== "action" || !route.action)),
  );
  return { route, values: Object.fromEntries(kept) };
}

const takes = ({ inputs, compounds }: Route, name: string): boolean =>
  Boolean(own(inputs, name) ?? own(compounds, name));

const isBlank = (value: unknown): boolean =>
  value === undefined || value === null || value === "" || (Array.isArray(value) && value.length === 0);

function byAction(routes: Route[], action: unknown): Route {
  const route = routes.find((candidate) => candidate.action === action);
  if (route) return route;
  const actions = routes.map((candidate) => candidate.action ?? "");
  const problem = isBlank(action)
    ? `Required: ${listed(actions, "or", 100)}.`
    : `Must be ${listed(actions, "or", 100)}; got ${shorten(stringifyShown(action), 60)}.`;
  throw new Failure("validation", "The argument action does not name one of this tool's actions.", {
    issues: [{ argument: "action", problem }],
    suggestion: didYouMean(String(action ?? ""), actions, "Choose an action and call again."),
    example: routes[0]?.example,
  });
}

function byArguments(routes: Route[], given: Values): Route {
  const names = Object.keys(given).filter((name) => !isBlank(given[name]));
  const known = names.filter((name) => routes.some((route) => takes(route, name)));
  const fitting = routes.filter((route) => known.every((name) => takes(route, name)));
  const isComplete = (route: Route): boolean => {
    const split = splitCompounds(route, given);
    return requiredInputs(route).every((name) => !isBlank(own(split, name)));
  };
  const complete = fitting
    .filter(isComplete)
    .sort((a, b) => requiredInputs(b).length - requiredInputs(a).length);
  // Where only one route can be meant, its own check says best what is missing.
  const route = complete[0] ?? (fitting.length === 1 ? fitting[0] : undefined);
  if (route) return route;

  const ways = routes.map(
    (candidate) => toListedNames(candidate, requiredInputs(candidate)).join(" with ") || "none of these",
  );
  const all = routes.flatMap((candidate) => Object.keys(candidate.inputs));
  const unknown = names.filter((name) => !known.includes(name));
  const problem = fitting.length === 0 ? "These cannot be given together." : "One of these is required.";
  throw new Failure("validation", `Give exactly one of: ${ways.join("; ")}.`, {
    issues: [
      { argument: listed(fitting.length === 0 ? known : ways, fitting.length === 0 ? "and" : "or"), problem },
      ...unknown.map((name) => ({
        argument: name,
        problem: `Unknown argument. ${didYouMean(name, all, "")}`.trim(),
      })),
    ],
    example: routes[0]?.example,
  });
}

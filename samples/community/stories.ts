import type { Hint } from "../../src/runtime/failure.js";

export interface Result<Data> {
  summary: string;
  data: Data;
  next?: Hint[];
}

/** Calls a tool, and rejects if the call fails. */
export type CallTool = <Data>(tool: string, input: Record<string, unknown>) => Promise<Result<Data>>;

export interface Story {
  request: string;
  /** Makes the calls that a model would, and returns the names of the people concerned. */
  play(call: CallTool): Promise<string[]>;
}

function hintFor(tool: string, { next = [] }: Result<unknown>): Hint {
  const hint = next.find((one) => one.tool === tool);
  if (!hint) throw new Error(`The result has no hint for ${tool}.`);
  return hint;
}

export const activeButAbsent: Story = {
  request: "Who are the most active members of the JavaScript space who attended no recent workshop?",
  async play(call) {
    const workshops = await call("get_space_events", { space: "JavaScript", kind: "workshop", since: "30d" });
    const hint = hintFor("get_space_activity", workshops);
    const ranking = await call<{ name: string }[]>(hint.tool, hint.arguments);
    return ranking.data.slice(0, 3).map(({ name }) => name);
  },
};

export const welcomeNewcomers: Story = {
  request: "Welcome everyone who joined the Python space this week and has not posted.",
  async play(call) {
    const newcomers = await call("get_space_members", { space: "Python", joined_after: "this week" });
    const hint = hintFor("bulk_message", newcomers);
    const message = "Welcome to the Python space, {name}! What are you working on?";
    const sent = await call<{ sent_to: { name: string }[] }>(hint.tool, { ...hint.arguments, message });
    return sent.data.sent_to.map(({ name }) => name);
  },
};

import type { LanguageModel } from "ai";
import { hasHost } from "../runtime/http/request/base-url.js";
import { own } from "../runtime/text/json.js";
import { didYouMean, listed } from "../runtime/text/words.js";
import { UsageError } from "../usage-error.js";

export interface Model {
  /** As given: `provider/name`. */
  id: string;
  languageModel: LanguageModel;
  /** Removes the API key from a message of the provider. */
  redact(text: string): string;
}

interface Provider {
  /** The start of its variables, as in `OPENAI_API_KEY` and `OPENAI_BASE_URL`. */
  prefix: string;
  /** Where absent, a URL must be given. */
  url?: string;
  open(name: string, connection: { apiKey: string; baseURL: string }): Promise<LanguageModel>;
}

const OPENAI = { prefix: "OPENAI", url: "https://api.openai.com/v1" };

const PROVIDERS: Record<string, Provider> = {
  anthropic: {
    prefix: "ANTHROPIC",
    url: "https://api.anthropic.com/v1",
    open: async (name, connection) => (await import("@ai-sdk/anthropic")).createAnthropic(connection)(name),
  },
  openai: {
    ...OPENAI,
    open: async (name, connection) => (await import("@ai-sdk/openai")).createOpenAI(connection).chat(name),
  },
  "openai-responses": {
    ...OPENAI,
    open: async (name, connection) =>
      (await import("@ai-sdk/openai")).createOpenAI(connection).responses(name),
  },
  "openai-compatible": {
    prefix: "OPENAI_COMPATIBLE",
    open: async (name, connection) =>
      (await import("@ai-sdk/openai-compatible")).createOpenAICompatible({
        name: "compatible",
        ...connection,
      })(name),
  },
};

export async function openModel(
  id: string,
  givenUrl: string | undefined,
  variables: Record<string, string | undefined>,
): Promise<Model> {
  const [providerName = "", ...path] = id.split("/");
  const [provider, name] = [own(PROVIDERS, providerName), path.join("/")];
  if (!provider || !name) {
    const known = Object.keys(PROVIDERS);
    const hint = provider ? "" : didYouMean(providerName, known, "");
    throw new UsageError(
      `--model takes provider/name, with ${listed(known, "or")} as provider. ${hint}`.trim(),
    );
  }
  const [urlVariable, keyVariable] = [`${provider.prefix}_BASE_URL`, `${provider.prefix}_API_KEY`];
  const baseURL = givenUrl || variables[urlVariable] || provider.url;
  if (!baseURL || !hasHost(baseURL)) {
    throw new UsageError(
      `${id} needs a URL, such as http://localhost:11434/v1. Give --model-url or set ${urlVariable}.`,
    );
  }
  // A self-hosted server often needs no key.
  const apiKey = variables[keyVariable]?.trim() ?? "";
  if (!apiKey && baseURL === provider.url) throw new UsageError(`${id} needs a key. Set ${keyVariable}.`);
  return {
    id,
    languageModel: await provider.open(name, { apiKey, baseURL }),
    redact: (text) => (apiKey ? text.replaceAll(apiKey, "[redacted]") : text),
  };
}

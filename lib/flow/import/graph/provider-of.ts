const PROVIDERS = [
  ["openrouter", /^openrouter/i],
  ["anthropic", /^(anthropic|claude)/i],
  ["gemini", /^(google|gemini)/i],
  ["openai", /^(openai|gpt|chatgpt|o\d)/i],
] as const;

export const NO_PROVIDER = "Its model's provider is not known here. Choose a provider and a model.";

/** Our provider for a vendor's name or a model's. */
export function providerOf(name: string): string | undefined {
  return PROVIDERS.find(([, pattern]) => pattern.test(name))?.[0];
}

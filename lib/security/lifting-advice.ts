/**
 * How each kind of denial starts to tell a person what would lift it. A message reaches a model as
 * bare text, by way of subflows, routed errors and scripts, so the words are all that can mark it.
 */
export const TO_LIFT = {
  contract: "To allow it, put this in the",
  sandbox: "Or, to run a shell node that you trust with no sandbox, put this in the",
  safeMode: 'If you mean it, set "safetyLevel"',
  generated: 'To run generated text, set "runGenerated"',
};

/** A text up to where such advice starts, which always ends its message. */
export function withoutLiftingAdvice(text: string): string {
  return Object.values(TO_LIFT).reduce((kept, start) => kept.split(` ${start}`, 1)[0] ?? "", text);
}

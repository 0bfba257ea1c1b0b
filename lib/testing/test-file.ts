import * as z from "zod";
import { ERROR_CODES } from "../errors.ts";
import { jsonSetting } from "../node/settings.ts";

const count = z.int().min(0);
const code = z.enum(ERROR_CODES);
const byName = <Value extends z.ZodType>(value: Value) => z.record(z.string(), value);

const pass = z
  .union([count, z.array(count)])
  .optional()
  .describe("In a list: the loop's pass that this is for, from 0. For nested loops, one for each.");

const mock = z
  .strictObject({
    pass,
    output: jsonSetting.optional().describe("What the node gives. For a table, its rows."),
    error: z
      .union([
        z.string(),
        z.strictObject({ code: code.optional(), message: z.string().optional() }),
      ])
      .optional()
      .describe("How the node fails. Its retry and onError apply."),
    handle: z.string().optional().describe("The handle that the output leaves by."),
    outputs: byName(jsonSetting).optional().describe("Further outputs, by handle."),
    sets: z.string().optional().describe("The variable that the output is kept as."),
    afterSeconds: z.number().min(0).optional().describe("It ends after shorter waits and mocks."),
  })
  .refine(
    ({ output, handle, outputs, error }) =>
      (error === undefined) === [output, handle, outputs].some((each) => each !== undefined),
    'Give either an "output" or an "error".',
  );

const approval = z.strictObject({
  pass,
  approved: z.boolean(),
  settings: byName(jsonSetting).optional().describe("Settings that the approver changes."),
});

const expectedError = z.union([
  z.string().min(1).describe("The code, or a part of the message."),
  z.strictObject({
    code: code.optional(),
    message: z.string().optional().describe("A part of the message."),
    nodeId: z.string().optional(),
  }),
]);

const nodeStatus = z.enum(["succeeded", "failed", "skipped", "cancelled", "pending_approval"]);

const expectedNode = z.strictObject({
  status: nodeStatus.optional().describe("By default succeeded, or failed with an error."),
  output: jsonSetting.optional(),
  error: expectedError.optional(),
  handle: z.string().optional(),
  settings: byName(jsonSetting).optional().describe("Some settings, with templates filled in."),
  runs: count.optional().describe("How often it ran, over all passes and tries."),
});

const expectation = z.strictObject({
  status: z
    .enum(["succeeded", "failed", "waiting"])
    .optional()
    .describe("By default succeeded, or failed with an error."),
  output: jsonSetting
    .optional()
    .describe("Compared exactly, but for $any, $partial, $contains and $matches."),
  error: expectedError.optional(),
  nodes: byName(z.union([nodeStatus, expectedNode])).optional(),
  globals: byName(jsonSetting).optional().describe("What these globals hold at the end."),
});

const testCase = z.strictObject({
  name: z.string().min(1).optional(),
  description: z.string().optional(),
  trigger: z.string().optional().describe("The trigger to fire, where there are several."),
  payload: jsonSetting.optional().describe("The trigger's output."),
  secrets: byName(z.string().nullable()).optional().describe("Made-up values. Null is not set."),
  globals: byName(jsonSetting).optional().describe("What the globals hold at the start."),
  approvals: byName(z.union([z.boolean(), approval, z.array(approval).min(1)]))
    .optional()
    .describe("By node. One that is left out is approved."),
  mocks: byName(z.union([mock, z.array(mock).min(1)]))
    .optional()
    .describe("By node, or <subflow node>/<node>. A list has one for each time that it runs."),
  expect: expectation.optional(),
});

/** `flows/<id>.test.json`, once each `{ "$lines": [...] }` in it has been joined. */
export const testFileSchema = z.strictObject({
  $schema: z.string().optional(),
  description: z.string().optional(),
  cases: z.array(testCase),
});

export type TestCase = z.output<typeof testCase>;
export type CaseMock = z.output<typeof mock>;
export type CaseApproval = z.output<typeof approval>;
export type Expectation = z.output<typeof expectation>;
export type ExpectedNode = z.output<typeof expectedNode>;
export type ExpectedError = z.output<typeof expectedError>;

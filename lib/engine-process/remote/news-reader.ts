import * as z from "zod";
import { fromLoopSchema, turnSchema } from "../../agent/message-schemas.ts";
import type { Json } from "../../data/json.ts";
import { ERROR_CODES, FlowError } from "../../errors.ts";
import type { FromJob, RemoteWork } from "../protocol.ts";

/** A little over the longest message that a node with its own dependencies may send. */
const MAX_LINE_LENGTH = 128_000_000;
const MAX_TEXT_LENGTH = 8_000_000;
const MAX_ERROR_LENGTH = 10_000;
const MAX_PATH_LENGTH = 4096;
const MAX_DISCARDED = 100;

const text = z.string().max(MAX_TEXT_LENGTH);
const path = z.string().max(MAX_PATH_LENGTH);

const shellResult = z.object({
  exit_code: z.int(),
  stdout: text,
  stderr: text,
  output: text,
  truncated: z.literal(true).optional(),
  artifacts: z.array(z.object({ path, size: z.int().min(0) })).optional(),
});

const loopLine = z.string().refine((line) => fromLoopSchema.safeParse(JSON.parse(line)).success);

const schemaOf = (result: z.ZodType<Json>, line: z.ZodType<string>) =>
  z.discriminatedUnion("type", [
    z.object({ type: z.literal("output"), stream: z.enum(["stdout", "stderr"]), text }),
    z.object({ type: z.literal("message"), line }),
    z.object({ type: z.literal("discarded"), path }),
    z.object({ type: z.literal("done"), result }),
    z.object({
      type: z.literal("failed"),
      error: z.object({
        code: z.enum(ERROR_CODES),
        message: z.string().transform((message) => message.slice(0, MAX_ERROR_LENGTH)),
      }),
      wantsShell: z.enum(["sandboxed", "network", "host"]).optional(),
    }),
  ]);

/** The run itself checks the lines of a node with its own dependencies, as it does a local one's. */
const SCHEMAS = {
  shell: schemaOf(shellResult, z.never()),
  package: schemaOf(z.null(), z.string()),
  agent: schemaOf(turnSchema, loopLine),
};

/** Turns the pieces that a remote engine sends for one job into messages that the run can trust. */
export class NewsReader {
  readonly #jobId: string;
  readonly #kind: RemoteWork["kind"];
  #unread = "";
  #discarded = 0;

  constructor(jobId: string, kind: RemoteWork["kind"]) {
    this.#jobId = jobId;
    this.#kind = kind;
  }

  *read(piece: string): Generator<FromJob> {
    const lines = piece.split("\n");
    lines[0] = this.#unread + lines[0];
    this.#unread = lines.pop() ?? "";
    if (this.#unread.length > MAX_LINE_LENGTH) {
      throw new FlowError("LIMIT_EXCEEDED", "The engine sent too much data.");
    }
    for (const line of lines) {
      const message = this.#parse(line);
      if (message.type !== "discarded" || ++this.#discarded <= MAX_DISCARDED) yield message;
    }
  }

  #parse(line: string): FromJob {
    try {
      return { ...SCHEMAS[this.#kind].parse(JSON.parse(line)), jobId: this.#jobId };
    } catch {
      const advice = "Run the same version of NextViz on the engine as in the app.";
      throw new FlowError("NODE_FAILED", `The engine sent what this job cannot give. ${advice}`);
    }
  }
}

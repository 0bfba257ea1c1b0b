import type { Json } from "../../data/json.ts";
import { FlowError } from "../../errors.ts";
import type { NodeContext, ProjectFiles } from "../../node/node-context.ts";
import { parseSpending } from "../../node/spending.ts";
import { parsePiece } from "../../node/stream-piece.ts";
import type { LogLevel, StreamPiece } from "../../runtime/events.ts";
import type { Spending } from "../../runtime/usage.ts";
import type { WireResponse } from "../../sandbox/messages.ts";
import { Masker } from "../../security/masker.ts";
import type { FromPackage, PackageAnswer, PackageCall } from "./messages.ts";

type Question<Message = FromPackage> = Message extends { id: number } ? Omit<Message, "id"> : never;

const WITHOUT_BODY = [101, 204, 205, 304];

/** `ctx` inside the sandboxed process. Each act is a message to the run, which has the gate. */
export class RemoteContext implements NodeContext {
  declare readonly runId: string;
  declare readonly flowId: string;
  declare readonly nodeId: string;
  declare readonly idempotencyKey: string;
  declare readonly isApproved: boolean;
  declare readonly inputs: Json[];
  declare readonly takenInputs: Json[];
  declare readonly inputTexts: string[];
  declare readonly childTypes: string[];
  /** It never aborts: the process is ended instead. */
  readonly signal = new AbortController().signal;
  port: string | undefined;
  readonly #secrets: Map<string, string>;
  readonly #send: (message: FromPackage) => void;
  readonly #waiting = new Map<number, (answer: PackageAnswer) => void>();
  #lastId = 0;

  constructor({ facts, secrets }: PackageCall, send: (message: FromPackage) => void) {
    Object.assign(this, facts);
    this.#secrets = new Map(Object.entries(secrets));
    this.#send = send;
  }

  readonly fetch: typeof fetch = async (resource, init) => {
    const request = new Request(resource, init);
    const { url, method, redirect, headers } = request;
    const body = request.body && {
      base64: Buffer.from(await request.arrayBuffer()).toString("base64"),
    };
    const sent = JSON.stringify({ url, method, redirect, headers: [...headers], body });
    const reply = (await this.#ask({ type: "fetch", request: sent })) as WireResponse;
    const content =
      "text" in reply.body ? reply.body.text : Buffer.from(reply.body.base64, "base64");
    const response = new Response(
      WITHOUT_BODY.includes(reply.status) ? null : Buffer.from(content),
      reply,
    );
    return Object.defineProperties(response, {
      url: { value: reply.url },
      redirected: { value: reply.redirected },
    });
  };

  readonly files: ProjectFiles = {
    read: async (path) => Buffer.from(String(await this.#ask({ type: "read", path })), "base64"),
    write: (path, content) => this.#save("write", path, content),
    append: (path, content) => this.#save("append", path, content),
  };

  secret(name: string): string {
    const value = this.#secrets.get(name);
    if (value !== undefined) return value;
    throw new FlowError("PERMISSION_DENIED", `The node's "needs" do not name the secret ${name}.`);
  }

  conceal(value: string): void {
    this.#send({ type: "conceal", value });
  }

  mask(value: Json): Json {
    return new Masker([...this.#secrets.values()]).json(value);
  }

  log(message: string, level: LogLevel = "info"): string {
    this.#send({ type: "log", level, message: String(message) });
    return String(this.mask(message));
  }

  spend(spending: Spending): void {
    this.#send({ type: "spend", spending: parseSpending(spending) });
  }

  stream(piece: string | StreamPiece): void {
    this.#send({ type: "stream", piece: parsePiece(piece) });
  }

  route(port: string): void {
    this.port = port;
  }

  get globals(): never {
    return unavailable("globals");
  }
  get memory(): never {
    return unavailable("memory");
  }
  get tables(): never {
    return unavailable("tables", "Put a data.rows node before it, which gives it a list.");
  }
  readonly vectors = () => unavailable("vectors");
  readonly waitUntil = () => unavailable("waitUntil");
  readonly withGas = () => unavailable("withGas");
  readonly loop = () => unavailable("loop");
  readonly subflow = () => unavailable("subflow");
  readonly agent = () => unavailable("agent");
  readonly subflowInput = () => unavailable("subflowInput");
  readonly variable = () => unavailable("variable");
  readonly keepOutputAs = () => unavailable("keepOutputAs");
  readonly isWritten = () => unavailable("isWritten");
  readonly noteProgress = () => unavailable("noteProgress");
  readonly connect = () => unavailable("connect");
  readonly shell = () => unavailable("shell");
  readonly runCode = () => unavailable("runCode");
  readonly reply = () => unavailable("reply");
  readonly parts = () => unavailable("parts");

  receive(answer: PackageAnswer): void {
    this.#waiting.get(answer.id)?.(answer);
    this.#waiting.delete(answer.id);
  }

  async #save(type: "write" | "append", path: string, content: string | Uint8Array): Promise<void> {
    await this.#ask({ type, path, base64: Buffer.from(content).toString("base64") });
  }

  async #ask(question: Question): Promise<unknown> {
    const id = ++this.#lastId;
    this.#send({ ...question, id });
    const answer = await new Promise<PackageAnswer>((resolve) => this.#waiting.set(id, resolve));
    if ("error" in answer) throw new FlowError(answer.error.code, answer.error.message);
    return answer.value;
  }
}

function unavailable(member: string, ...advice: string[]): never {
  const fact = `A node with its own dependencies has no ctx.${member}.`;
  throw new FlowError("NODE_FAILED", [fact, ...advice].join(" "));
}

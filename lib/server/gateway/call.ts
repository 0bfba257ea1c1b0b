import type { z } from "zod";
import type { Project } from "../../project/project.ts";
import type { User } from "../../store/identity.ts";
import type { FlowWrite } from "../management/writes/write-flow.ts";
import type { RequestBody } from "../read-body.ts";
import type { Site } from "../site.ts";
import type { Client } from "./client.ts";

/** Where the gateway runs, for one request. */
export interface GatewaySite extends Omit<Site, "editorRoutes"> {
  basePath?: string;
  /** The other end of the connection, where the server tells it. */
  socketAddress?: string;
  /** Aborts when the server stops listening, and ends the polls that it holds. */
  closing?: AbortSignal;
  /** Whether a request passes the editor's own check. Production has none. */
  isDeveloper?(headers: Headers): Promise<boolean>;
  /** Production has none. */
  writeFlow?(write: FlowWrite): Promise<Response>;
}

/** One request, as every handler gets it. A guard adds who sent it. */
export interface Call {
  site: GatewaySite;
  project: Project;
  request: Request;
  /** As the caller wrote it, with the base path. */
  url: URL;
  client: Client;
  /** Read the body through this or `json`, since a signature's check may have read it already. */
  body: RequestBody;
  /** The JSON body. One that does not fit the schema is a 400. */
  json<T>(schema: z.ZodType<T>): Promise<T>;
  /** What stood in the place of the pattern's `:name` or `*name`, decoded. */
  param(name: string): string;
}

/** A person, or a program that holds their key. */
export interface Caller extends User {
  isOwner: boolean;
  via: "signature" | "session" | "editor";
}

// What a node can import from `nextviz`, wherever it runs.
export { z } from "zod";
export { type Binary, bytesOf, isBinary, toBinary } from "../data/binary.ts";
export { escapeHtml } from "../data/escape-html.ts";
export { isRecord, type Json, type JsonObject, kindOf, toText } from "../data/json.ts";
export { type ErrorCode, FlowError, type RunError } from "../errors.ts";
export type { Flow, FlowEdge, FlowNode, StatedContract } from "../flow/flow.ts";
export { BODY_TYPES, encodeBody } from "../http/encode-body.ts";
export { writeFields } from "../http/fields.ts";
export { toHeaders } from "../http/headers.ts";
export { type HttpResponse, readResponse, retryAfterMsOf } from "../http/read-response.ts";
export {
  type Conditions,
  conditionsSetting,
  meetsConditions,
} from "../runtime/conditions/conditions.ts";
export type { AuditEntry, NodeStatus, RunStatus, StreamPiece } from "../runtime/events.ts";
export type { NodeRun, Run } from "../runtime/run.ts";
export { renderText } from "../runtime/templates/render-text.ts";
export type { Spending, Usage } from "../runtime/usage.ts";
export { syntaxErrorIn } from "../sandbox/script-reads.ts";
export { addressOfUrl } from "../security/connect-scope.ts";
export { SECRET_NAME } from "../security/secret-name.ts";
export type { Operation } from "../tables/operation.ts";
export { type Column, isTable, type Table } from "../tables/table.ts";
export type { Tables } from "../tables/tables.ts";
export { callService } from "./call-service.ts";
export type { CardProps } from "./card.ts";
export {
  defineNode,
  type NodeDefinition,
  type NodeOptions,
} from "./define-node.ts";
export type { Needs, NeedsCase } from "./needs.ts";
export type {
  Address,
  Globals,
  LoopOrder,
  Memory,
  NodeContext,
  Reply,
  TextPart,
} from "./node-context.ts";
export type { Category, SettingMeta } from "./node-type.ts";
export { rowSettings } from "./per-row.ts";
export { authSetting, faultOfAuth, pagePathSetting, rateLimitSetting } from "./request-settings.ts";
export { jsonSetting, textSetting } from "./settings.ts";
export { SHELLS, type Shell, type ShellCommand, type ShellResult } from "./shell-command.ts";

import { FlowError } from "../../errors.ts";
import { GitError } from "../../git/run-git.ts";
import { requireFlowId } from "../../project/flow-files.ts";
import { HttpError, jsonReply } from "../replies.ts";
import type { Call, Routes } from "./route.ts";
import type { VersionList } from "./version-protocol.ts";
import { compareVersion } from "./versions/compare-version.ts";
import { listVersions } from "./versions/list-versions.ts";
import { replaceUnreadable } from "./versions/replace-unreadable.ts";

const FULL_HASH = /^([\da-f]{40}|[\da-f]{64})$/;

export const VERSION_ROUTES: Routes = {
  "flows/:id/versions": { GET: list },
  "flows/:id/version": { GET: compare, POST: replace },
};

async function list({ project, id, url }: Call): Promise<Response> {
  requireFlowId(id);
  const skip = url.searchParams.get("skip") ?? "0";
  if (!/^\d{1,9}$/.test(skip)) throw invalid('"skip" is the number of commits to pass over.');
  try {
    return jsonReply(await listVersions(project, id, Number(skip)));
  } catch (thrown) {
    if (!(thrown instanceof GitError)) throw thrown;
    const none = { commits: [], hasMore: false, isUncommitted: false, isShallow: false };
    return jsonReply({ ...none, obstacle: thrown.message } satisfies VersionList);
  }
}

async function compare({ project, id, url }: Call): Promise<Response> {
  requireFlowId(id);
  const hash = url.searchParams.get("commit") ?? undefined;
  const against = url.searchParams.get("against") ?? "previous";
  if (hash !== undefined && !FULL_HASH.test(hash)) throw invalid('"commit" is a full hash.');
  if (against !== "previous" && against !== "now") throw invalid('"against" is previous or now.');
  return jsonReply(await compareVersion(project, id, hash, against).catch(rethrow));
}

async function replace({ project, id, url }: Call): Promise<Response> {
  requireFlowId(id);
  const hash = url.searchParams.get("commit") ?? "";
  const revision = url.searchParams.get("revision") ?? "";
  if (!FULL_HASH.test(hash)) throw invalid('"commit" is a full hash.');
  return jsonReply(await replaceUnreadable(project, id, hash, revision).catch(rethrow));
}

function rethrow(thrown: unknown): never {
  throw thrown instanceof GitError ? new HttpError(409, "CONFLICT", thrown.message) : thrown;
}

function invalid(message: string): FlowError {
  return new FlowError("INVALID_INPUT", message);
}

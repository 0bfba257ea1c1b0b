import { headers } from "next/headers";
import { notFound } from "next/navigation";
import { type ReactNode, Suspense } from "react";
import * as actions from "../actions.ts";
import { messageOf } from "../errors.ts";
import { currentProject } from "../project/current-project.ts";
import { isUnlocked, requireOwnHost } from "../server/editor/access.ts";
import { API_PATH } from "../server/handle-request.ts";

export const metadata = { title: "NextViz", robots: { index: false } };

export default async function EditorPage(): Promise<ReactNode> {
  // In production each action refuses, whoever calls it.
  const props = {
    apiPath: `${process.env.NEXTVIZ_BASE_PATH ?? ""}${API_PATH}`,
    actions: { ...actions },
  };
  // Spelled out, so that the build of an app with no gateway drops both branches and the editor.
  if (process.env.NODE_ENV === "development") {
    const { Editor } = await import("#editor");
    const hasGateway = process.env.NEXTVIZ_HAS_GATEWAY === "true";
    // An app with `cacheComponents` may read a request's headers only under Suspense.
    return (
      <Suspense>
        <Guarded>
          {(locked) => <Editor {...props} locked={locked} hasGateway={hasGateway} />}
        </Guarded>
      </Suspense>
    );
  }
  if (process.env.NEXTVIZ_HAS_GATEWAY === "true") {
    const { DeployedEditor } = await import("#editor");
    return <DeployedEditor {...props} />;
  }
  notFound();
}

async function Guarded({ children }: { children(locked: boolean): ReactNode }): Promise<ReactNode> {
  const requestHeaders = await headers();
  try {
    requireOwnHost(requestHeaders);
  } catch (thrown) {
    return <p role="alert">{messageOf(thrown)}</p>;
  }
  return children(!(await isUnlocked(requestHeaders, currentProject().dataFolder)));
}

import type { FlowEdge, Position } from "../../lib/flow/flow.ts";
import type { EditorApi } from "../api/editor-api.ts";
import { objectionTo } from "../edits/edges.ts";
import type { NodeTypes } from "../edits/edit.ts";
import { newNode } from "../edits/new-node.ts";
import { freePosition } from "../edits/placement.ts";
import { followVersions } from "../history/follow-versions.ts";
import { createVersionsStore } from "../versions/versions-store.ts";
import { createDraftStore } from "./draft-store.ts";
import { createPinStore } from "./pin-store.ts";
import { createRunStore } from "./run-store.ts";
import { createShownDraft } from "./shown-draft.ts";
import { createWorkbenchStore } from "./workbench-store.ts";

export type FlowSession = ReturnType<typeof createFlowSession>;

/**
 * The stores of one flow, and the commands that span them. A session outlives the flow's time on
 * screen, so its saves and runs carry on while another flow is open.
 */
export function createFlowSession(api: EditorApi, flowId: string, nodeTypes: () => NodeTypes) {
  const draft = createShownDraft(createDraftStore(api, flowId, nodeTypes), api.isDeployed);
  const pins = createPinStore(api, flowId, draft.getState().flush);
  const runs = createRunStore(api, flowId, draft, pins);
  const workbench = createWorkbenchStore();
  const flow = () => draft.getState().history.present;
  const versions = createVersionsStore(api, flowId, draft, workbench, nodeTypes);
  // A run brings its own version.
  runs.subscribe(({ runId }) => runId && versions.getState().isOpen && versions.getState().close());
  followVersions(api.http, draft, runs);

  function select(nodeId?: string) {
    const nodeIds = new Set(nodeId === undefined ? [] : [nodeId]);
    workbench.setState({ nodeIds, noteIds: new Set(), edgeKeys: new Set() });
  }

  function reveal(nodeId: string) {
    select(nodeId);
    workbench.setState({ revealed: { nodeId } });
  }

  /** For new nodes. Deleted ones may have had their ids, and left a pin or half-typed text. */
  function clearLeftovers(nodeIds: readonly string[]) {
    for (const id of nodeIds) void pins.getState().clear(id);
    workbench.setState(({ typed }) => ({
      typed: new Map([...typed].filter(([id]) => !nodeIds.includes(id))),
    }));
  }

  /** With no position, the node goes beside the selected one. */
  function addNode(type: string, position?: Position) {
    const node = newNode(type, flow());
    const [selectedId] = workbench.getState().nodeIds;
    const place = position ?? freePosition(flow(), selectedId);
    draft.getState().edit({ type: "add-node", node, position: place });
    clearLeftovers([node.id]);
    if (position) select(node.id);
    else reveal(node.id);
  }

  function connect(edge: FlowEdge) {
    const message = objectionTo(edge, flow().edges);
    workbench.setState({ notice: message === undefined ? undefined : { message } });
    if (message === undefined) draft.getState().edit({ type: "connect", edge });
  }

  function removeSelection() {
    const { nodeIds, noteIds, edgeKeys } = workbench.getState();
    draft.getState().edit({
      type: "batch",
      edits: [
        { type: "remove", nodeIds: [...nodeIds], edgeKeys: [...edgeKeys] },
        { type: "remove-notes", noteIds: [...noteIds] },
      ],
    });
    select();
  }

  function showRun(runId: string | undefined) {
    if (runId === runs.getState().runId) return;
    runs.getState().close();
    if (runId === undefined) return;
    runs.getState().open(runId);
    workbench.setState({ runTab: "result" });
  }

  return {
    flowId,
    draft,
    runs,
    pins,
    versions,
    workbench,
    showRun,
    select,
    reveal,
    clearLeftovers,
    addNode,
    connect,
    removeSelection,
  };
}

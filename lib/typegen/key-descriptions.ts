/** What an editor shows for the keys of a flow file. */
export const KEY_DESCRIPTIONS = {
  flow: {
    version: "The version of the file format.",
    id: "The same as the file's name.",
    name: "Its name in the editor.",
    concurrency: "How many of its runs may be running at once. The rest are queued.",
    contract: "What a run may do. Each key replaces what would be inferred from the nodes.",
    layout: "Each node's [x, y] on the canvas, by id. It never affects a run.",
    stickyNotes: "Text on the canvas, for people.",
  },
  node: {
    id: "What edges and templates call it.",
    label: "Its name on the canvas.",
    data: "Its settings.",
    timeoutMs: "How long one try may take. Waiting does not count.",
    retry: "The tries in all, and the delay before the second, which then grows.",
    onError: 'With "route", a failure leaves by the "error" handle and the run goes on.',
    needsUserApproval: "The run waits here until a person approves.",
    bypass: "It passes its input on, and does nothing.",
    active: "With false, it is skipped.",
  },
  edge: {
    source: "The id of the node that it leaves.",
    sourceHandle: 'The handle that it leaves by, such as "true" or "error".',
    target: "The id of the node that it leads to.",
    targetHandle: "One of the target's handles, or a setting to feed.",
  },
};

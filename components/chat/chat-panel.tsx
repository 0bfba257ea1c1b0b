import { MessageSquarePlus, SendHorizontal } from "lucide-react";
import { type FormEvent, useEffect, useState } from "react";
import type { FlowNode } from "../../lib/flow/flow.ts";
import { useFlow, useIsReadOnly, useProject, useSession, useWorkbench } from "../state/hooks.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { Textarea } from "../ui/inputs.tsx";
import { useFollowEnd } from "../ui/use-follow-end.ts";
import { ChatTurn } from "./chat-turn.tsx";
import { editorChatOf } from "./editor-chat.ts";
import { isSendKey } from "./is-send-key.ts";
import { onceAFrame } from "./once-a-frame.ts";

/** The chat that was chosen as the trigger, or else the flow's first. */
export function useChatTrigger(): FlowNode | undefined {
  const chosenId = useWorkbench((state) => state.triggerId);
  return useFlow(({ nodes }) => {
    const chats = nodes.filter(({ type, active }) => type === "onChat" && active !== false);
    return chats.find(({ id }) => id === chosenId) ?? chats[0];
  });
}

/** Talks to an `onChat` node. Each message is a run, which the canvas shows. */
export function ChatPanel({ trigger }: { trigger: FlowNode }) {
  const http = useProject((project) => project.api.http);
  const chat = editorChatOf(useSession(), http, trigger.id);
  const [{ turns, isSending, refusal, watch, send, restart }, setShown] = useState(chat.getState);
  const isReadOnly = useIsReadOnly();
  const { scroller, follow } = useFollowEnd<HTMLDivElement>();
  const [text, setText] = useState("");
  const message = text.trim();
  const { greeting } = trigger.data;

  useEffect(() => chat.subscribe(onceAFrame(() => setShown(chat.getState()))), [chat]);
  useEffect(watch, [watch]);

  async function submit(event: FormEvent) {
    event.preventDefault();
    if (!message || chat.getState().isSending) return;
    setText("");
    follow();
    if (!(await send(message))) setText((since) => `${message}\n${since}`.trim());
  }

  return (
    <div className="flex h-full flex-col text-xs">
      <div
        {...scroller}
        role="log"
        aria-label="Conversation"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, also by the keyboard.
        tabIndex={0}
        className="flex min-h-0 flex-1 flex-col gap-2 overflow-y-auto p-3 -outline-offset-2"
      >
        {typeof greeting === "string" && <p className="whitespace-pre-wrap">{greeting}</p>}
        {turns.length === 0 && !refusal && (
          <p className="m-auto text-faint">Each message starts a real run, which uses no pins.</p>
        )}
        {turns.map((turn) => (
          <ChatTurn key={turn.runId} turn={turn} />
        ))}
        {refusal && (
          <Callout tone="error" urgent>
            {refusal}
          </Callout>
        )}
      </div>
      {!isReadOnly && (
        <form onSubmit={submit} className="flex items-center gap-1.5 border-t p-1.5">
          <IconButton label="New chat" icon={MessageSquarePlus} onClick={restart} />
          <Textarea
            aria-label="Message"
            placeholder="Write a message"
            rows={1}
            value={text}
            onChange={({ target }) => setText(target.value)}
            onKeyDown={(event) => isSendKey(event.nativeEvent) && submit(event)}
            className="field-sizing-content max-h-20 resize-none"
          />
          <Button type="submit" icon={SendHorizontal} disabled={!message || isSending}>
            Send
          </Button>
        </form>
      )}
    </div>
  );
}

// The script of a chat's own page. The build puts it in a string, and the server puts that in the page.
import { createChatStore } from "../chat-store.ts";
import { isSendKey } from "../is-send-key.ts";
import { onceAFrame } from "../once-a-frame.ts";
import { keepSession } from "../session-keeper.ts";
import { TurnView } from "./turn-view.ts";

const NEAR_END_PX = 48;

const conversation = find("#conversation", HTMLElement);
const list = find("#turns", HTMLElement);
const refusal = find("#refusal", HTMLElement);
const restart = find("#restart", HTMLButtonElement);
const send = find("#send", HTMLButtonElement);
const form = find("form", HTMLFormElement);
const box = find("textarea", HTMLTextAreaElement);

const address = location.origin + location.pathname;
const chat = createChatStore({ address, session: keepSession(address) });
const views: TurnView[] = [];

chat.subscribe(onceAFrame(draw));
chat.getState().watch();

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const message = box.value.trim();
  if (!message || chat.getState().isSending) return;
  box.value = "";
  box.focus();
  conversation.scrollTop = conversation.scrollHeight;
  if (!(await chat.getState().send(message))) box.value = `${message}\n${box.value}`.trim();
});

box.addEventListener("keydown", (event) => {
  if (!isSendKey(event)) return;
  event.preventDefault();
  form.requestSubmit();
});

restart.addEventListener("click", () => {
  chat.getState().restart();
  box.focus();
});

function draw(): void {
  const state = chat.getState();
  const { scrollHeight, scrollTop, clientHeight } = conversation;
  const wasAtEnd = scrollHeight - scrollTop - clientHeight < NEAR_END_PX;

  for (const view of views.splice(state.turns.length)) view.element.remove();
  for (const [at, turn] of state.turns.entries()) (views[at] ?? addView()).show(turn);
  refusal.textContent = state.refusal ?? "";
  restart.hidden = state.turns.length === 0;
  send.setAttribute("aria-disabled", String(state.isSending));
  if (wasAtEnd) conversation.scrollTop = conversation.scrollHeight;
}

function addView(): TurnView {
  const view = new TurnView();
  views.push(view);
  list.append(view.element);
  return view;
}

function find<Found>(selector: string, Kind: new () => Found): Found {
  const element = document.querySelector(selector);
  if (element instanceof Kind) return element;
  throw new Error(`The chat's page has no ${selector}.`);
}

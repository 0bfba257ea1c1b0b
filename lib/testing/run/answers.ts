import { nameOf, type Step } from "../../runtime/events.ts";

type Entry = { pass?: number | number[] };

/** The passes of the loops around a step, outermost first. */
export function passesOf({ scope = [] }: Step): number[] {
  return scope.flatMap(([, pass]) => pass ?? []);
}

/** Hands out a case's mocks or approvals. One alone holds every time, and a list is used up. */
export class Answers<Answer extends Entry> {
  readonly #always = new Map<string, Answer>();
  /** By node name, then by pass. Those for any pass are under the empty key. */
  readonly #queues = new Map<string, Map<string, Answer[]>>();

  constructor(byName: Record<string, Answer | Answer[]> = {}) {
    for (const [name, given] of Object.entries(byName)) {
      if (Array.isArray(given)) this.#enqueue(name, given);
      else if (given.pass === undefined) this.#always.set(name, given);
      else this.#enqueue(name, [given]);
    }
  }

  has(step: Step): boolean {
    return this.#always.has(nameOf(step)) || this.#queues.has(nameOf(step));
  }

  next(step: Step): Answer | undefined {
    const name = nameOf(step);
    const queues = this.#queues.get(name);
    const ofPass = queues?.get(passesOf(step).join())?.pop();
    return ofPass ?? queues?.get("")?.pop() ?? this.#always.get(name);
  }

  #enqueue(name: string, answers: Answer[]): void {
    const queues = new Map<string, Answer[]>();
    for (const answer of answers.toReversed()) {
      const key = String(answer.pass ?? "");
      const queue = queues.get(key) ?? [];
      queues.set(key, queue);
      queue.push(answer);
    }
    this.#queues.set(name, queues);
  }
}

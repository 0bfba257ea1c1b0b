import * as z from "zod";
import type { Draft } from "../graph/draft.ts";
import { type DraftNode, link, type Settings, type Step } from "../graph/draft-node.ts";
import type { Fields } from "../graph/fields.ts";

const INTERVALS = ["seconds", "minutes", "hours", "days", "weeks", "months", "cron"] as const;
const DAY = z.union([z.int(), z.string().regex(/^(\d+|(sun|mon|tue|wed|thu|fri|sat)[a-z]*)$/i)]);
const DAYS = z
  .union([DAY, z.array(DAY)])
  .transform((days) => [days].flat().map((day) => String(day).slice(0, 3).toUpperCase()));

/** Each rule is a trigger of its own, with the same children. */
export function schedule(node: DraftNode, draft: Draft): Step {
  const timezone = node.data.text("timezone");
  if (timezone === undefined) node.notes.push('Its times are in UTC. Set "timezone" for another.');
  const rules = node.data
    .list("triggerRules")
    .map((rule) => ({ ...timesOf(rule, node), timezone }));
  if (rules.length === 0) node.gaps.push({ message: "It has no rule. Choose when it fires." });
  for (const data of rules.slice(1)) {
    const source = draft.add(node, "rule", { type: "onSchedule", data });
    source.options.active = node.options.active;
    for (const { target } of node.outgoing) link({ source, target });
  }
  return { type: "onSchedule", data: rules[0] };
}

function timesOf(rule: Fields, { notes, gaps }: DraftNode): Settings {
  // A rule keeps the values of the intervals that it had before, so all are read.
  rule.skip("id");
  const interval = rule.choice("interval", INTERVALS);
  const [count, daysBetween] = [rule.number("every"), rule.number("daysBetween")];
  const every = (interval === "days" ? daysBetween : undefined) ?? count ?? 1;
  const [minute = 0, hour = 0] = [rule.number("minute"), rule.number("hour")];
  const weekdays = rule.parse("weekday", DAYS, "a day of the week") ?? [1];
  const day = rule.number("dayOfMonth") ?? 1;
  const cron = rule.text("cronExpression");
  const step = every === 1 ? "*" : `*/${every}`;

  switch (interval ?? (cron && "cron")) {
    case "seconds":
      return { everySeconds: every };
    case "minutes":
      return 60 % every === 0 && every < 60
        ? { cron: `${step} * * * *` }
        : { everySeconds: every * 60 };
    case "hours":
      if (24 % every === 0 && every < 24) return { cron: `${minute} ${step} * * *` };
      if (minute > 0) notes.push(`It fires every ${every} hours, and not at minute ${minute}.`);
      return { everySeconds: every * 3600 };
    case "days":
      if (every > 1) notes.push("Its count of days starts again on the first of each month.");
      return { cron: `${minute} ${hour} ${step} * *` };
    case "weeks":
      if (every > 1) rule.refuse("every", "A schedule cannot skip weeks. Test the date after it.");
      return { cron: `${minute} ${hour} * * ${weekdays.join(",")}` };
    case "months":
      if (12 % every !== 0) notes.push("Its count of months starts again each January.");
      return { cron: `${minute} ${hour} ${day} ${step} *` };
    case "cron":
      return { cron };
    default:
      gaps.push({ message: "A rule has no known interval. Choose one.", original: rule.json });
      return {};
  }
}

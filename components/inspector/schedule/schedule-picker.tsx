import { useMemo, useState } from "react";
import type { JsonObject } from "../../../lib/data/json.ts";
import type { ScheduleRule } from "../../../lib/triggers/schedule/timetable.ts";
import { useIsDevelopment } from "../../state/access.ts";
import { Field } from "../../ui/field.tsx";
import { Select } from "../../ui/inputs.tsx";
import { TextField } from "../fields/text-field.tsx";
import { useForm } from "../form-context.ts";
import { TEXT } from "../schema/notation.ts";
import { problemsAt, withKey } from "../schema/setting-path.ts";
import { NextTimes } from "./next-times.tsx";
import { changeKind, readSchedule, type Schedule, writeSchedule } from "./schedule.ts";
import { ScheduleFields } from "./schedule-fields.tsx";

/** The settings that the picker stands in for. */
export const SCHEDULE_KEYS = ["cron", "everySeconds", "timezone"];

const KINDS: Record<Schedule["kind"], string> = {
  interval: "At an interval",
  hourly: "Every hour",
  daily: "Every day",
  weekly: "Every week",
  monthly: "Every month",
  cron: "By a cron expression",
};

/** The rule in a schedule's settings, unless they hold what the picker could not show. */
export function ruleIn({ cron, everySeconds, timezone }: JsonObject): ScheduleRule | undefined {
  if (timezone !== undefined && typeof timezone !== "string") return undefined;
  if (cron === undefined && typeof everySeconds === "number") return { everySeconds, timezone };
  const isCron = everySeconds === undefined && (cron === undefined || typeof cron === "string");
  return isCron ? { cron, timezone } : undefined;
}

interface SchedulePickerProps {
  rule: ScheduleRule;
  data: JsonObject;
  onChange(data: JsonObject): void;
}

export function SchedulePicker({ rule, data, onChange }: SchedulePickerProps) {
  const isDevelopment = useIsDevelopment();
  const { problems } = useForm();
  // Remembered, so that an expression stays one while what is typed fits a simpler form.
  const [wantsCron, setWantsCron] = useState(false);
  const zones = useMemo(timeZones, []);
  const schedule: Schedule | undefined =
    wantsCron && rule.cron !== undefined ? { kind: "cron", cron: rule.cron } : readSchedule(rule);
  const ruleProblems = ["cron", "everySeconds"].flatMap((key) => problemsAt(problems, [key]));
  const zoneProblems = problemsAt(problems, ["timezone"]);
  const hasZone = schedule?.kind !== "interval" || rule.timezone !== undefined;

  function change(next: Schedule) {
    setWantsCron(next.kind === "cron");
    if (JSON.stringify(next) === JSON.stringify(readSchedule(rule))) return;
    const { cron, everySeconds } = writeSchedule(next);
    if (cron === rule.cron && everySeconds === rule.everySeconds) return;
    onChange(withKey(withKey(data, "cron", cron), "everySeconds", everySeconds));
  }

  return (
    <>
      <Field
        label="Repeat"
        problems={schedule ? [] : ruleProblems.map(() => ({ message: "Choose when it runs." }))}
      >
        {(attributes) => (
          <Select
            {...attributes}
            value={schedule?.kind ?? ""}
            onChange={({ target }) => change(changeKind(rule, target.value as Schedule["kind"]))}
          >
            {!schedule && <option value="">Not set</option>}
            {Object.entries(KINDS).map(([kind, label]) => (
              <option key={kind} value={kind}>
                {label}
              </option>
            ))}
          </Select>
        )}
      </Field>
      {schedule && <ScheduleFields schedule={schedule} problems={ruleProblems} onChange={change} />}
      {hasZone && (
        <TextField
          field={{ label: "Time zone", problems: zoneProblems }}
          path={["timezone"]}
          notation={TEXT}
          placeholder="UTC"
          suggestions={zones}
          value={rule.timezone}
          onChange={(zone) => onChange(withKey(data, "timezone", zone))}
        />
      )}
      {schedule && isDevelopment && <NextTimes {...rule} />}
    </>
  );
}

function timeZones() {
  const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
  return [...new Set([own, "UTC", ...Intl.supportedValuesOf("timeZone")])].map((value) => ({
    value,
    detail: value === own ? "yours" : undefined,
  }));
}

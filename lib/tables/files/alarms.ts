import { type Sql, sql } from "../sql/sql.ts";
import type { UserFile } from "./file-source.ts";

/** SQL that stops a scan at what its sample did not foresee. `reviseSource` knows the messages. */
export type Alarms = Record<keyof ReturnType<typeof alarmMessages>, Sql>;

export function alarmMessages({ name }: UserFile) {
  return {
    misfit: `A value in ${name} does not fit its column.`,
    mayBeBlank: `A row in ${name} may be blank.`,
  };
}

export function alarmsOf(file: UserFile): Alarms {
  const { misfit, mayBeBlank } = alarmMessages(file);
  return { misfit: sql`error(${misfit})`, mayBeBlank: sql`error(${mayBeBlank})` };
}

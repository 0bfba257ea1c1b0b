/**
 * `GET /api/v1/project/disabled-components`, and `PUT` with a list of node types.
 * `GET /api/v1/system/disabled-components` gives both lists as one.
 */
export interface KillSwitchView {
  /** Those that an owner has set. */
  disabled: string[];
  /** Those of `NEXTVIZ_DISABLED_NODES`, which no route can change. */
  from_environment: string[];
}

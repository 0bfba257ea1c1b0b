import { TYPES_FOLDER } from "../../typegen/mark.ts";
import type { PackageManager } from "./package-manager.ts";

/** Its paths are from the repository's top. */
interface WorkflowFacts {
  app: string;
  /** Where packages are installed. */
  home: string;
  manager: PackageManager;
  hasYarnSettings: boolean;
  nodeVersionFile?: string;
}

/** Node.js comes with no Corepack from version 25. */
const COREPACK = "npm install --global --force corepack && corepack enable";

/** Each `run` keeps standard output for NextViz, and never fetches a package that is missing. */
const COMMANDS = {
  npm: { install: "npm ci", run: "npx --no -- nextviz" },
  pnpm: { install: `${COREPACK} && pnpm install --frozen-lockfile`, run: "pnpm exec nextviz" },
  yarn: { install: `${COREPACK} && yarn install --immutable`, run: "yarn run --silent nextviz" },
  bun: {
    install: "npm install --global bun && bun install --frozen-lockfile",
    run: "bun run --silent nextviz",
  },
};

export function workflowFile(facts: WorkflowFacts): string {
  const { app, home, manager, nodeVersionFile } = facts;
  const { run } = COMMANDS[manager.name];
  const quote = JSON.stringify;
  return `name: ${quote(app === "." ? "NextViz" : `NextViz (${app})`)}

on: pull_request

permissions:
  contents: read

jobs:
  flows:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    defaults:
      run:
        working-directory: ${quote(app)}
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          persist-credentials: false

      - uses: actions/setup-node@v5
        with:
          ${nodeVersionFile ? `node-version-file: ${quote(nodeVersionFile)}` : "node-version: 22"}
          package-manager-cache: false

      - name: Install
        working-directory: ${quote(home)}
        run: ${installCommand(facts)}

      - name: Show what changed
        if: \${{ !cancelled() }}
        env:
          BASE: origin/\${{ github.base_ref }}
        run: |
          ${run} diff "$BASE..." --format markdown >> "$GITHUB_STEP_SUMMARY" || {
            printf '\\n**This step failed.** If the reason is not above, it is in the log.\\n' >> "$GITHUB_STEP_SUMMARY"
            exit 1
          }

      # Take away the "|| echo" to fail a pull request that lets a flow do more.
      - name: Flag new permissions
        env:
          BASE: origin/\${{ github.base_ref }}
        run: |
          ${run} diff "$BASE..." --fail-on-new-permissions > /dev/null || echo "::warning title=New permissions::A flow may do more than before. The job's summary says what."

      - name: Formatting
        if: \${{ !cancelled() }}
        run: |
          ${run} fmt --check || echo "::warning title=Formatting::Run nextviz fmt, so that flows diff and merge well."

      - name: Types
        if: \${{ !cancelled() }}
        run: if [ -d ${TYPES_FOLDER} ]; then ${run} types --check; fi

      - name: Check
        if: \${{ !cancelled() }}
        run: ${run} check

      - name: Test
        if: \${{ !cancelled() }}
        run: ${run} test
`;
}

function installCommand({ manager: { name, version }, hasYarnSettings }: WorkflowFacts): string {
  const isYarn1 = name === "yarn" && (version?.startsWith("1.") ?? !hasYarnSettings);
  return isYarn1 ? "yarn install --frozen-lockfile" : COMMANDS[name].install;
}

import { cpSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { cli } from "../support/cli.ts";
import { makeProject } from "../support/project.ts";

test("every example flow has cases, which pass and reach all of it", async () => {
  const project = makeProject();
  for (const folder of ["flows", "input"]) {
    cpSync(path.join(import.meta.dirname, "../..", folder), project.path(folder), {
      recursive: true,
    });
  }
  const { stdout, exitCode } = await cli(project, "test", "--json");
  const { flows, untested, coverage } = JSON.parse(stdout);

  expect(untested).toEqual([]);
  expect(flows.flatMap(({ cases }) => cases).filter(({ passed }) => !passed)).toEqual([]);
  expect(coverage).toHaveLength((await project.engine().registry.flows()).length);
  expect(coverage.flatMap(({ nodes, branches }) => [...nodes.missed, ...branches.missed])).toEqual(
    [],
  );
  expect(exitCode).toBe(0);
});

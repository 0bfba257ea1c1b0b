// The entry of a local engine process. The build bundles it into one string.
import { createPublicKey } from "node:crypto";
import { rmSync } from "node:fs";
import { JobDesk } from "./job-desk.ts";
import type { LocalSetup } from "./local-engine.ts";
import type { ToEngine } from "./protocol.ts";

process.title = "nextviz engine";

process.once("message", (setup: LocalSetup) => {
  const publicKey = createPublicKey(setup.publicKey);
  const removeScratch = () =>
    rmSync(setup.scratch, { recursive: true, force: true, maxRetries: 3 });
  const desk = new JobDesk(
    { ...setup, publicKey },
    (message) => {
      if (process.connected) process.send?.(message, () => {});
    },
    () => {
      removeScratch();
      // `process.exit` would wait for the query's thread.
      process.kill(process.pid, "SIGKILL");
    },
  );
  process.on("message", (message: ToEngine) => desk.receive(message));

  // However the project's process ends, its channel closes, so no job outlives it.
  const shutDown = async () => {
    await desk.close();
    removeScratch();
    process.exit();
  };
  if (!process.connected) shutDown();
  for (const event of ["disconnect", "SIGTERM", "SIGINT"]) process.on(event, shutDown);
});

import { defineNode, faultOfFilePath, fileReadSettings, fileToRead } from "nextviz";

export default defineNode({
  type: "file.csv",
  aliasOf: "file.read",
  label: "Read CSV",
  category: "integration",
  icon: "file-input",
  description: "Another name for file.read.",
  table: "read",
  immutable: true,
  sideEffects: false,
  needs: { read: ["{path}"] },
  settings: fileReadSettings,
  check: ({ data }) => faultOfFilePath(data.path),
  execute: ({ path, keepTable: _, ...options }, input, ctx) =>
    ctx.tables.open(fileToRead(path, input), options),
});

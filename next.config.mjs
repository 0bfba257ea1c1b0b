import { withNextViz } from "nextviz/config";

// A folder of their own lets the browser tests run beside a development server.
const testFolder = process.env.NEXTVIZ_DIST_DIR;

// After a request to a dynamic route, `next dev` forks a process to look for its static params.
// The editor asks often enough to keep a core busy that way, so a static route serves the API.
const staticApiRoute = {
  pageExtensions: ["dev.ts", "tsx", "ts", "jsx", "js"],
  rewrites: async () => [
    { source: "/api/nextviz/(.+)", destination: "/api/nextviz" },
    {
      source: "/api/((?:v1|nodes|workflows|workflow|credentials)(?:/.*)?)",
      destination: "/api/gateway",
    },
  ],
};

export default withNextViz((phase) => ({
  // Both would write an AGENTS.md.
  agentRules: false,
  experimental: {
    agentUpgrade: false,
    // The tests read no source map, and compression gains nothing on loopback.
    ...(testFolder && { turbopackSourceMaps: false }),
  },
  ...(testFolder && { distDir: testFolder, compress: false }),
  ...(phase === "phase-development-server" && staticApiRoute),
}));

type Request = {
  /** For the pattern's `:name` and `*name`. */
  params?: Record<string, string>;
  /** With its `?`. */
  query?: string;
  body?: unknown;
  headers?: Record<string, string>;
};

interface Outcome {
  /** The names of the actors in `world.ts` who get through. */
  allowed: string[];
  /** What they get: 200 unless it says otherwise. */
  status?: number;
  /** What the users who are refused get, where it is not the guard's 403. */
  refusal?: number;
}

/** Who may use one method of one route, in production. Each row has a world of its own. */
interface Row extends Request, Outcome {
  files?: Record<string, unknown>;
  /** Makes what the request needs. Called once for all who are refused, then before each other. */
  prepare?(world: unknown): Promise<Request | undefined>;
  /** Walks the route again in development, from another machine. */
  inDevelopment?: Outcome;
}

/** Each file in `../rows/` exports `ROWS`, by method and pattern: `"GET /api/v1/auth/profile"`. */
export type Rows = Record<string, Row>;

import { randomUUID } from "node:crypto";
import path from "node:path";
import type { Json, JsonObject } from "../../data/json.ts";
import { FlowError } from "../../errors.ts";
import type { Attempt } from "../../runtime/attempt.ts";
import { passGate } from "../../security/gate.ts";
import { permitPath } from "../../security/guarded-files.ts";
import type { ReadOptions, WriteOptions } from "../files/file-source.ts";
import type { Operation } from "../operation.ts";
import type { Column, Table } from "../table.ts";
import type { KeptTable, RowRange } from "../tables.ts";
import { askEngine } from "./ask-engine.ts";
import { batchColumns } from "./batch-columns.ts";
import { deriveTable } from "./derive-table.ts";
import { Ledger } from "./ledger.ts";
import { permitFile, saveUpload, type Upload } from "./permit-file.ts";
import { batchesIn, rowReader, rowsIn } from "./read-rows.ts";
import { affordableRows, payForRowsMade, priceOfReading } from "./row-gas.ts";
import type { Query } from "./table-query.ts";
import type { Entry, KeptRecord } from "./table-record.ts";
import { type Batches, writeList } from "./write-list.ts";

/** The work behind `ctx.tables`, which says what each of these does. */
export class StepTables {
  readonly #attempt: Attempt;
  readonly #ledger: Ledger;

  constructor(attempt: Attempt) {
    attempt.signal.throwIfAborted();
    this.#attempt = attempt;
    this.#ledger = new Ledger(attempt);
  }

  async open(given: string | Upload, options: ReadOptions): Promise<Table> {
    const [attempt, ledger] = [this.#attempt, this.#ledger];
    const file =
      typeof given === "string"
        ? await permitFile(attempt, given)
        : await saveUpload(attempt, await ledger.folder(), given);
    const reads = [file];
    const found = await askEngine(attempt, { task: "open", file, options, reads });
    return ledger.handleOf(ledger.add({ kind: "file", nodeId: file.nodeId, reads, ...found }));
  }

  async derive(operation: Operation, tables: readonly Json[]): Promise<Table> {
    const inputs: Entry[] = [];
    for (const table of tables) inputs.push(await this.#entryOf(table));
    return this.#ledger.handleOf(await deriveTable(this.#attempt, operation, inputs));
  }

  async build(batches: Batches, columns?: readonly Column[]): Promise<KeptTable> {
    return this.#ledger.keptHandleOf(await this.#built(batches, columns));
  }

  async keep(table: Json): Promise<KeptTable> {
    return this.#ledger.keptHandleOf(await this.#kept(table));
  }

  async rows(table: Json, range: RowRange): Promise<JsonObject[]> {
    for (const [name, count] of Object.entries(range)) requireCount(name, count ?? 0, 0);
    const { key, record } = await this.#entryOf(table);
    let rows: JsonObject[];
    if (record.kind === "kept") {
      rows = await rowsIn(await this.#ledger.fileOf(record), record.columns, range);
    } else {
      const { ndjson, columns } = await this.#query(key, (query) =>
        askEngine(this.#attempt, { task: "rows", ...query, range }),
      );
      rows = ndjson.split("\n").slice(0, -1).map(rowReader(columns));
    }
    payForRowsMade(this.#attempt, rows.length);
    return rows;
  }

  async *batches(table: Json, size: number): AsyncIterable<JsonObject[]> {
    requireCount("size", size, 1);
    const { record } = await this.#kept(table);
    for await (const batch of batchesIn(await this.#ledger.fileOf(record), record.columns, size)) {
      this.#attempt.signal.throwIfAborted();
      yield batch;
    }
  }

  async write(table: Json, name: string, options: WriteOptions) {
    const attempt = this.#attempt;
    const { key } = await this.#entryOf(table);
    const { rowsRead, ...query } = await this.#ledger.queryOf(key);
    const { rowCount } = await passGate(attempt, {
      act: "write",
      target: name,
      permit: () => permitPath(attempt, "write", name),
      price: () => priceOfReading(rowsRead),
      isEffect: true,
      perform: async (file) => {
        const order = { file: { file, name }, options, maxRows: affordableRows(attempt) };
        const written = await askEngine(attempt, { task: "write", ...query, ...order });
        payForRowsMade(attempt, written.rowCount);
        return written;
      },
      outcomeOf: (written) => `${written.rowCount} rows`,
    });
    return { path: name, rowCount };
  }

  async #entryOf(table: Json): Promise<Entry> {
    const ledger = this.#ledger;
    if (!Array.isArray(table)) return ledger.find(table);
    // As a loopEnd or a data.collect gives them. Their handles are nobody's idea of rows.
    if (table.length > 0 && table.every((each) => ledger.has(each))) {
      return deriveTable(
        this.#attempt,
        { op: "concat" },
        table.map((each) => ledger.find(each)),
      );
    }
    return this.#built([table], batchColumns.get(table));
  }

  async #built(batches: Batches, columns?: readonly Column[]): Promise<Entry<KeptRecord>> {
    const folder = await this.#ledger.folder();
    return this.#ledger.add(await writeList(this.#attempt, folder, batches, columns));
  }

  async #kept(table: Json): Promise<Entry<KeptRecord>> {
    const attempt = this.#attempt;
    const { key, record } = await this.#entryOf(table);
    if (record.kind === "kept") return { key, record };
    const name = `${randomUUID()}.ndjson`;
    const file = path.join(await this.#ledger.folder(), name);
    const found = await this.#query(key, (query) =>
      askEngine(attempt, { task: "keep", ...query, file, maxRows: affordableRows(attempt) }),
    );
    payForRowsMade(attempt, found.rowCount);
    const { nodeId, mayHoldSecret } = record;
    // Only its own node changes what a key stands for: others' columns rest on it.
    const isOwn = nodeId === attempt.owner.step.nodeId;
    return this.#ledger.add(
      { kind: "kept", name, nodeId, mayHoldSecret, ...found },
      isOwn ? key : undefined,
    );
  }

  async #query<Result>(key: string, perform: (query: Query) => Promise<Result>): Promise<Result> {
    const { rowsRead, ...query } = await this.#ledger.queryOf(key);
    return passGate(this.#attempt, {
      act: "table",
      target: `the query of "${query.relation.nodeId}"`,
      permit: () => query,
      price: () => priceOfReading(rowsRead),
      perform,
      outcomeOf: () => `about ${rowsRead} rows read`,
    });
  }
}

function requireCount(name: string, count: number, least: number): void {
  if (Number.isSafeInteger(count) && count >= least) return;
  const message = `The ${name} of rows should be a whole number from ${least} on, not ${count}.`;
  throw new FlowError("INVALID_INPUT", message);
}

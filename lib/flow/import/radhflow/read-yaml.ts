import {
  isAlias,
  isMap,
  isScalar,
  LineCounter,
  type ParsedNode,
  parseAllDocuments,
  type YAMLMap,
} from "yaml";
import { FileError } from "../../../data/decode-file.ts";
import { refuseConflictMarkers } from "../../../data/parse-json-file.ts";
import { explainYamlError } from "./explain-yaml-error.ts";
import { type Entries, entriesOf, putOnce, type Tree, textAt } from "./tree.ts";

/** In characters, with each alias counted as what it stands for. */
const MAX_SIZE = 2_000_000;
const MAX_DEPTH = 100;
const MERGE_SHAPE = '"<<" merges maps. Give it an alias of one, or a list of such aliases.';

/** Reads the one document of a YAML text. Throws a `FileError` with the line at fault. */
export function readYaml(written: string): Tree {
  if (written.length > MAX_SIZE) {
    throw new FileError(`A pipeline may be ${MAX_SIZE / 1e6} MB at most. Move its data to files.`);
  }
  const text = written.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  refuseConflictMarkers(text);
  const lineCounter = new LineCounter();
  // The schema is named, or `%YAML 1.1` would make `no` false and a date an object.
  const options = { lineCounter, schema: "core", merge: false, resolveKnownTags: false } as const;
  const documents = parseAllDocuments(text, { ...options, uniqueKeys: false, prettyErrors: false });
  const lineAt = (offset: number) => lineCounter.linePos(offset).line;

  const [fault] = documents.flatMap(({ errors, warnings }) => [
    ...errors,
    ...warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED"),
  ]);
  if (fault) {
    const line = lineAt(Math.min(fault.pos[0], text.trimEnd().length));
    throw new FileError(explainYamlError(fault, text.split("\n")[line - 1] ?? ""), line);
  }
  const [first, second] = documents.filter(
    ({ contents }) => !(isScalar(contents) && contents.value === null),
  );
  if (!first?.contents) throw new FileError('The file is empty. Write its "nodes:".');
  if (second) {
    const message = "A second YAML document starts here. Give each pipeline a file of its own.";
    throw new FileError(message, lineAt(second.range[0]));
  }
  return new TreeBuilder(text, lineAt).build(first.contents, 0);
}

class TreeBuilder {
  readonly #text: string;
  readonly #lineAt: (offset: number) => number;
  readonly #anchors = new Map<string, { tree: Tree; size: number }>();
  #size = 0;

  constructor(text: string, lineAt: (offset: number) => number) {
    this.#text = text;
    this.#lineAt = lineAt;
  }

  build(node: ParsedNode, depth: number): Tree {
    const line = this.#lineAt(node.range[0]);
    if (depth > MAX_DEPTH) {
      throw new FileError(`This is nested more than ${MAX_DEPTH} levels deep. Flatten it.`, line);
    }
    if (isAlias(node)) return this.#follow(node.source, line);

    const before = this.#size++;
    let tree: Tree;
    if (isScalar(node)) {
      const { value, source: text, type } = node;
      const isPlain = typeof value === "number" || typeof value === "boolean" || value === null;
      const isFolded = type === "BLOCK_FOLDED";
      tree = { kind: "scalar", value: isPlain ? value : text, text, isFolded, line };
      this.#size += text.length;
    } else if (isMap(node)) {
      const written = node.flow ? this.#text.slice(node.range[0], node.range[1]) : "";
      // To YAML a template with no quotes is a map, whose one key is a map.
      tree = written.startsWith("{{")
        ? textAt(line, written)
        : { kind: "map", entries: this.#entriesOf(node, depth + 1), line };
    } else {
      tree = { kind: "list", items: node.items.map((item) => this.build(item, depth + 1)), line };
    }
    if (!node.anchor) return tree;
    this.#anchors.set(node.anchor, { tree, size: this.#size - before });
    return { ...tree, isAnchored: true };
  }

  #follow(name: string, line: number): Tree {
    const anchored = this.#anchors.get(name);
    if (!anchored) {
      const advice = `Define &${name} first, or put the value in quotes if it is text.`;
      throw new FileError(`*${name} is an alias of nothing that ends above it. ${advice}`, line);
    }
    this.#size += anchored.size;
    if (this.#size <= MAX_SIZE) return { ...anchored.tree, line };
    const message = `The aliases expand to over ${MAX_SIZE / 1e6} MB. Use fewer inside one another.`;
    throw new FileError(message, line);
  }

  #entriesOf({ items }: YAMLMap.Parsed, depth: number): Entries {
    const own: Entries = new Map();
    const merged: Tree[] = [];
    for (const pair of items) {
      const key = this.build(pair.key, depth);
      const { line } = key;
      if (key.kind !== "scalar") throw new FileError("Put this key in quotes.", line);
      const value: Tree = pair.value
        ? { ...this.build(pair.value, depth), line }
        : { kind: "scalar", value: null, text: "", line };
      if (key.text === "<<") merged.push(...(value.kind === "list" ? value.items : [value]));
      else putOnce(own, key.text, value);
    }
    for (const [key, value] of merged.flatMap((each) => [...entriesOf(each, MERGE_SHAPE)])) {
      if (!own.has(key)) own.set(key, value);
    }
    return own;
  }
}

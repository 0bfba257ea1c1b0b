import { type Binary, isBinary, toBinary } from "../../data/binary.ts";
import { isRecord, type Json, kindOf } from "../../data/json.ts";
import { FlowError } from "../../errors.ts";

type Upload = Pick<Binary, "$binary">;

/**
 * What `file.read` opens: a path, which the contract must cover, or bytes that came with the run.
 * Only `path` can name a file. Text in the input is always the content itself.
 */
export function fileToRead(path: Json | undefined, input: Json): string | Upload {
  if (path === undefined) return uploadIn(input);
  if (isBinary(path)) return path;
  if (typeof path === "string" && path !== "") return /[\r\n]/.test(path) ? asUpload(path) : path;
  const found = path === null || path === "" ? "empty. Was a file sent?" : `${kindOf(path)}.`;
  throw new FlowError(
    "INVALID_INPUT",
    `"path" must be a path or one uploaded file, and is ${found}`,
  );
}

/** No contract can name a glob, so a run could only deny it. */
export function faultOfFilePath(path: Json | undefined) {
  if (typeof path !== "string" || !/^[^{\r\n]*\*[^\r\n]*$/.test(path)) return undefined;
  const message = 'A path names one file, with no "*". Read each, and join them with data.concat.';
  return { setting: "path", message };
}

/** The input itself, or the one file of a request, a response or a form. */
function uploadIn(input: Json): Upload {
  const carried = isRecord(input) && !isBinary(input) ? (input.form_data ?? input.body) : undefined;
  const content = carried ?? input;
  if (typeof content === "string") return asUpload(content);
  if (isBinary(content)) return content;

  // A JSON file that is sent as a request's body arrives parsed.
  const isRows =
    Array.isArray(content) && content.every((each) => isRecord(each) && !isBinary(each));
  if (isRows) return asUpload(JSON.stringify(content));

  const members = isRecord(content) ? Object.values(content) : [content];
  const [only, ...others] = members.flat().filter(isBinary);
  if (isBinary(only) && others.length === 0) return only;
  const found = only === undefined ? "no file" : `${others.length + 1} files`;
  const advice =
    'Set "path" to a file of the project, or to one upload, as in {{ input.body.file }}.';
  throw new FlowError("INVALID_INPUT", `The input has ${found}. ${advice}`);
}

function asUpload(text: string): Upload {
  return toBinary(Buffer.from(text), "text/plain");
}

export { FILE_FORMATS } from "./file-source.ts";
export { faultOfFilePath, fileToRead } from "./file-to-read.ts";
export { fileReadSettings } from "./read-settings.ts";

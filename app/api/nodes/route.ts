export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from "nextviz/gateway";

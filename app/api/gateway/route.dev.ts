// In development, next.config.mjs sends here what the gateway's catch-all routes answer in production.
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from "nextviz/gateway";

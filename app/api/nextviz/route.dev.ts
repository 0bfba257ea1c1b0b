// In development, next.config.mjs sends here what [...path]/route.ts answers in production.
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from "nextviz/handlers";

/** The instance that the worker runs, and its line to the main thread. */
import { parentPort } from "node:worker_threads";
import { startInstance } from "../../interpreter/embedding/instance.ts";
import type { FromLisp } from "../protocol.ts";

if (parentPort === null) throw new Error("This file runs in the worker that cleat.js starts");

export const port = parentPort;
export const kernel = startInstance(__dirname);
export const { api, streams } = kernel;

export function send(message: FromLisp): void {
  port.postMessage(message);
}

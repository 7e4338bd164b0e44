/** The instance that the worker runs, and its line to the main thread. */
import { parentPort, workerData } from "node:worker_threads";
import { startInstance } from "../../interpreter/embedding/instance.ts";
import { programDistribution } from "../../interpreter/extensions/programs/program-file.ts";
import type { FromLisp, Setup } from "../protocol.ts";

if (parentPort === null) throw new Error("This file runs in the worker that cleat.js starts");

export const port = parentPort;
export const setup: Setup = workerData;
export const kernel = startInstance(setup.program ? programDistribution(setup.program) : __dirname);
export const { api, streams } = kernel;

export function send(message: FromLisp): void {
  port.postMessage(message);
}

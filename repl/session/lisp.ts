/** The instance that the worker runs, and its line to the main thread. */
import { parentPort, workerData } from "node:worker_threads";
import { folderDistribution } from "../../interpreter/embedding/folder.ts";
import { startInstance } from "../../interpreter/embedding/instance.ts";
import { programDistribution } from "../../interpreter/extensions/programs/program-file.ts";
import type { FromLisp, Setup } from "../protocol.ts";

if (parentPort === null) throw new Error("This file runs in the worker that cleat.js starts");

export const port = parentPort;
export const setup: Setup = workerData;
export const kernel = startInstance(
  setup.program ? programDistribution(setup.program) : folderDistribution(__dirname, require),
);
export const { api, streams } = kernel;

export function send(message: FromLisp): void {
  port.postMessage(message);
}

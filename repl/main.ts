#!/usr/bin/env node
/** The command's main thread: it reads the command line, and runs Lisp in a worker. */
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { Command } from "commander";
import type { Job, Step } from "./worker.ts";

const steps: Step[] = [];
const step =
  (kind: Step["kind"]) =>
  (text: string): void =>
    void steps.push({ kind, text });

const program = new Command("cleat")
  .argument("[file]")
  .argument("[args...]")
  .option("-l, --load <file>", "load a file", step("load"))
  .option("-e, --eval <forms>", "evaluate forms", step("eval"))
  .option("-p, --print <forms>", "evaluate forms, and print the values of the last", step("print"))
  .passThroughOptions()
  .parse();

const [file, ...args] = program.args;
if (file !== undefined) steps.push({ kind: "load", text: file });
const workerData: Job = { steps, args };
const resourceLimits = { stackSizeMb: 256, maxYoungGenerationSizeMb: 96 };
new Worker(join(__dirname, "worker.js"), { workerData, resourceLimits }).on("exit", (status) => {
  process.exitCode = status;
});

import "./time.ts";
import "./environment.ts";
import "./run-program.ts";
import "./limits.ts";
import "./build-files.ts";
